// Runs the crate's tests natively. Usage: node scripts/test-rust-native.js [part of a test's name]
import { main, run } from './lib/commands.js';
import { runBehaviourTests } from './lib/rust-tests.js';
import { rustEnvironment } from './lib/toolchain.js';

const filters = process.argv.slice(2);

/** @param {string} features */
const cargoTest = (features) => ['cargo', 'test', '--locked', '--features', features];

/** @param {string[]} command */
const runFiltered = (...command) => run([...command, '--', ...filters], { env: rustEnvironment() });

await main(async () => {
  const threaded = cargoTest('native,send,http,server-fn');
  await runFiltered(...cargoTest('send'), '--lib', '--test', 'without_native');
  await runBehaviourTests(cargoTest('native'), filters);
  await runBehaviourTests(threaded, filters);
  await runFiltered(...threaded, '--doc');
});
