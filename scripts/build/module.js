// Compiles the crate to an optimised WebAssembly module and its JavaScript glue.
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { run } from '../lib/commands.js';
import { rustEnvironment, targetDirectory } from '../lib/toolchain.js';
import { optimise } from '../lib/wasm-opt.js';

const WASM_OPT = [
  '-Oz',
  '--low-memory-unused',
  '--zero-filled-memory',
  // Functions that are merged into their one caller compress worse than they do apart.
  '--one-caller-inline-max-function-size=20',
  '--strip-producers',
  '--strip-target-features',
];

/** Keeps the builder's own folders out of the module. */
function pathRemapping() {
  const sources = join(process.env.CARGO_HOME || join(homedir(), '.cargo'), 'registry', 'src');
  const registries = existsSync(sources)
    ? readdirSync(sources).map((name) => join(sources, name))
    : [];
  return [sources, ...registries].map((folder) => `--remap-path-prefix=${folder}=`);
}

/**
 * wasm-bindgen's glue serves one instance, so this wraps it in a function that makes it anew.
 * @param {string} folder
 */
async function glueFactory(folder) {
  const { outputFiles } = await build({
    // Without the glue's own loader, which would make bundlers look for a file that is not there.
    stdin: { contents: "export { initSync, FarFetch } from './glue.js';", resolveDir: folder },
    bundle: true,
    write: false,
    format: 'iife',
    globalName: 'glue',
    banner: { js: 'export default function createGlue() {' },
    footer: { js: 'return glue; }' },
    logOverride: { 'empty-import-meta': 'silent' },
  });
  return outputFiles[0].text;
}

/** @typedef {{ wasm: Uint8Array, glue: string }} Built */

/**
 * @param {string} crate The folder of its `Cargo.toml`.
 * @returns {Promise<Built>}
 */
export async function compileModule(crate) {
  const output = join(targetDirectory, crate);
  const options = '--release --target web --mode no-install --no-pack --no-typescript'.split(' ');
  await run(
    ['wasm-pack', '--quiet', 'build', crate, ...options, '--out-dir', output, '--out-name', 'glue'],
    {
      env: { ...rustEnvironment(), CARGO_ENCODED_RUSTFLAGS: pathRemapping().join('\x1f') },
      stdio: ['ignore', 2, 2],
    },
  );
  const wasm = await optimise(join(output, 'glue_bg.wasm'), WASM_OPT);
  return { wasm, glue: await glueFactory(output) };
}
