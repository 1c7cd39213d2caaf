// Builds the apps of rust/, all in the same way.
import { join } from 'node:path';
import { run } from '../../scripts/lib/commands.js';
import {
  benchmarkTargetDirectory as TARGET,
  rustEnvironment,
  WASM_TARGET,
} from '../../scripts/lib/toolchain.js';
import { optimise } from '../../scripts/lib/wasm-opt.js';
import { BENCHES, bundle } from './bundle.js';

const WORKSPACE = join(BENCHES, 'rust');

const WASM_OPT = ['-Oz', '--strip-debug', '--strip-producers'];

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
  const naming = ['--out-dir', output, '--out-name', 'app'];
  await run(['wasm-bindgen', '--target', 'web', '--no-typescript', ...naming, compiled], options);
  const contents = "export { default as init, save } from './app.js';";
  return {
    wasm: (await optimise(join(output, 'app_bg.wasm'), WASM_OPT)).wasm,
    glue: await bundle({ stdin: { contents, resolveDir: output } }),
  };
}
