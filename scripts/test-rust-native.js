// Runs the crate's tests natively. Usage: node scripts/test-rust-native.js [part of a test's name]
import { main, run } from './lib/commands.js';
import { runBehaviourTests } from './lib/rust-tests.js';
import { rustEnvironment } from './lib/toolchain.js';

const filters = process.argv.slice(2);

/** @param {string} features */
const cargoTest = (features) => ['cargo', 'test', '--locked', '--features', features];

/** @param {string[]} command */
const runFiltered = (...command) => run([...command, '--', ...filters], { env: rustEnvironment() });

// The tests mostly wait for the server, so more can run at once than there are cores.
/** @param {string} origins */
const settingsFor = (origins) => ({ FAR_FETCH_TEST_ORIGINS: origins, RUST_TEST_THREADS: '6' });

await main(async () => {
  const threaded = cargoTest('native,send,http,server-fn,cookies,tower,tracing');
  await runFiltered(...cargoTest('send,tower'), '--lib', '--test', 'without_native');
  await runBehaviourTests(cargoTest('native,tower'), filters, settingsFor);
  await runBehaviourTests(threaded, filters, settingsFor);
  await runFiltered(...threaded, '--test', 'body_memory');
  await runFiltered(...threaded, '--doc');
});
