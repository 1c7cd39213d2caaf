// What the native and the browser runs of tests/behaviour have in common.
import { startServer } from '../../tests/server/index.js';
import { run } from './commands.js';
import { rustEnvironment } from './toolchain.js';

/**
 * Runs the behaviour tests beside a test server of their own, with those that need it included.
 * @param {string[]} command A `cargo test`, or a command that hands its last arguments to one.
 * @param {string[]} filters Parts of the names of the tests to run. With none, all run.
 * @param {NodeJS.ProcessEnv} [settings]
 */
export async function runBehaviourTests(command, filters, settings) {
  const server = await startServer();
  try {
    const origins = `${server.origin} ${server.otherOrigin}`;
    await run([...command, '--test', 'behaviour', '--', '--include-ignored', ...filters], {
      env: { ...settings, ...rustEnvironment(), FAR_FETCH_TEST_ORIGINS: origins },
    });
  } finally {
    await server.close();
  }
}
