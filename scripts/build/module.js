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
  // Builds the control flow anew, which takes two more rounds to clean up after.
  '--flatten',
  '--rereloop',
  '-Oz',
  '--monomorphize',
  '-Oz',
  '--low-memory-unused',
  '--zero-filled-memory',
  // Functions that are merged into their one caller compress worse than they do apart.
  '--one-caller-inline-max-function-size=30',
  // Alignment is only a hint, and one value for all compresses better.
  '--dealign',
  // Each import's name ends in a hash, which gzip cannot shorten.
  '--minify-imports-and-exports-and-modules',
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
 * esbuild's options that give the glue the names which wasm-opt gave the module.
 * @param {string} report
 */
function renaming(report) {
  /** @type {{ imports: [string, string, string][], exports: [string, string][] }} */
  const { imports, exports } = JSON.parse(report);
  const names = [
    // wasm-opt does not report this one.
    [imports[0][0], 'a'],
    ...imports.map(([, name, short]) => [name, short]),
    ...exports,
  ];
  return {
    mangleProps: new RegExp(`^(${names.map(([name]) => name).join('|')})$`),
    mangleQuoted: true,
    mangleCache: Object.fromEntries(names),
  };
}

/**
 * wasm-bindgen's glue serves one instance, so this wraps it in a function that makes it anew.
 * @param {string} folder
 * @param {string} report What wasm-opt printed.
 */
async function glueFactory(folder, report) {
  const { outputFiles } = await build({
    // Without the glue's own loader, which would make bundlers look for a file that is not there.
    stdin: {
      contents: "import { initSync, FarFetch } from './glue.js'; glue = { initSync, FarFetch };",
      resolveDir: folder,
    },
    bundle: true,
    write: false,
    format: 'iife',
    banner: { js: 'export default function createGlue() { let glue;' },
    footer: { js: 'return glue; }' },
    ...renaming(report),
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
  const { wasm, report } = await optimise(join(output, 'glue_bg.wasm'), WASM_OPT);
  return { wasm, glue: await glueFactory(output, report) };
}
