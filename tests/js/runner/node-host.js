import { runSuite } from './suite.js';

// Mocha loads its parts by path, so it cannot be bundled.
const mochaName = 'mocha';

export function start(loadSpecs) {
  const Mocha = require(mochaName);
  const mocha = new Mocha();
  mocha.suite.emit('pre-require', globalThis, null, mocha);
  return runSuite({
    mocha,
    loadSpecs,
    onUnhandledRejection: (listener) => process.on('unhandledRejection', listener),
    send: (message) => process.send(message),
  });
}
