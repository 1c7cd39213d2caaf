// Builds the apps of rust/, all in the same way.
import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../../scripts/lib/commands.js';
import { runTool } from '../../scripts/lib/npm-tools.js';
import { rustEnvironment, WASM_TARGET } from '../../scripts/lib/toolchain.js';
import { BENCHES, bundle } from './bundle.js';

const WORKSPACE = join(BENCHES, 'rust');
const TARGET = join(WORKSPACE, 'target');

/** @type {Map<string, ReturnType<typeof build>>} */
const built = new Map();

/**
 * The app's optimised module and minified glue.
 * @param {string} client The crate that it is built on.
 */
export function rustApp(client) {
  const app = built.get(client) ?? build(client);
  built.set(client, app);
  return app;
}

/** @param {string} client */
async function build(client) {
  const options = { cwd: WORKSPACE, env: rustEnvironment() };
  const selection = ['--package', `on-${client}`, '--target', WASM_TARGET, '--target-dir', TARGET];
  await run(['cargo', 'build', '--quiet', '--locked', '--release', ...selection], options);

  const compiled = join(TARGET, WASM_TARGET, 'release', `on_${client.replaceAll('-', '_')}.wasm`);
  const output = join(TARGET, 'apps', client);
  const optimised = join(output, 'optimised.wasm');
  if (modifiedAt(optimised) < modifiedAt(compiled)) {
    const naming = ['--out-dir', output, '--out-name', 'app'];
    await run(['wasm-bindgen', '--target', 'web', '--no-typescript', ...naming, compiled], options);
    const passes = ['-Oz', '--strip-debug', '--strip-producers'];
    await runTool('binaryen', 'wasm-opt', ...passes, join(output, 'app_bg.wasm'), '-o', optimised);
  }
  const contents = "export { default as init, save } from './app.js';";
  return {
    wasm: await readFile(optimised),
    glue: await bundle({ stdin: { contents, resolveDir: output } }),
  };
}

/** @param {string} path */
const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
