import mocha from 'mocha/mocha.js';
import { target } from '../helpers/environment.js';
import { runSuite } from './suite.js';

export function start(loadSpecs) {
  const results = new BroadcastChannel('results');
  const run = () =>
    runSuite({
      mocha: mocha.setup('bdd'),
      loadSpecs,
      onUnhandledRejection: (listener) =>
        addEventListener('unhandledrejection', ({ reason }) => listener(reason)),
      send: results.postMessage.bind(results),
    });

  // A service worker may be stopped whenever it is not handling an event.
  if (target === 'service-worker') addEventListener('message', (event) => event.waitUntil(run()));
  else run();
}
