import { config } from 'chai';
import { grep } from '../helpers/environment.js';
import { watchWasmMemory } from '../helpers/memory.js';

// Long enough for a busy machine. What must happen at once is tested against a wait of minutes.
const TEST_TIMEOUT = 40_000;

/** Loads and runs the specs inside a target; `send` takes the results out of it. */
export async function runSuite({ mocha, loadSpecs, onUnhandledRejection, send }) {
  let current = 'loading the specs';
  const fail = (title, error) => send({ outcome: 'failed', title, detail: explain(error) });
  onUnhandledRejection((reason) => fail(`Unhandled rejection near: ${current}`, reason));

  function Reporter(runner) {
    runner.on('test', (test) => (current = test.fullTitle()));
    runner.on('pass', (test) =>
      send({ outcome: 'passed', title: test.fullTitle(), duration: test.duration }),
    );
    runner.on('pending', (test) => send({ outcome: 'skipped', title: test.fullTitle() }));
    runner.on('fail', (test, error) => fail(test.fullTitle(), error));
  }

  try {
    config.truncateThreshold = 400;
    watchWasmMemory();
    mocha.reporter(Reporter).timeout(TEST_TIMEOUT);
    mocha.forbidOnly();
    if (grep) mocha.grep(grep);
    await loadSpecs();
    await new Promise((resolve) => mocha.run(resolve));
    // Unhandled rejections are announced in a later task.
    await new Promise((resolve) => setTimeout(resolve, 100));
  } catch (error) {
    fail(current, error);
  }
  send({ done: true });
}

function explain(error) {
  const frames = `${error?.stack ?? ''}`.split('\n').filter((line) => /^\s+at |@http/.test(line));
  return [String(error), ...frames.slice(0, 4)].join('\n');
}
