// What the native and the browser runs of tests/behaviour have in common.
import { startServer } from '../../tests/server/index.js';
import { run } from './commands.js';
import { rustEnvironment } from './toolchain.js';

/**
 * Runs the behaviour tests beside a test server of their own, with those that need it included.
 * @param {string[]} command A `cargo test`.
 * @param {string[]} filters Parts of the names of the tests to run. With none, all run.
 * @param {(origins: string) => NodeJS.ProcessEnv} settingsFor Tells the tests where the server is.
 */
export async function runBehaviourTests(command, filters, settingsFor) {
  const server = await startServer();
  try {
    const settings = settingsFor(`${server.origin} ${server.otherOrigin}`);
    await run([...command, '--test', 'behaviour', '--', '--include-ignored', ...filters], {
      env: { ...settings, ...rustEnvironment() },
    });
  } finally {
    await server.close();
  }
}
