// Compiles the crate to an optimised WebAssembly module and its JavaScript glue.
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { root, run } from '../lib/commands.js';
import { rustEnvironment } from '../lib/toolchain.js';
import { shrink } from './shrink.js';

/** Keeps the builder's own folders out of the module. */
function pathRemapping() {
  const sources = join(process.env.CARGO_HOME || join(homedir(), '.cargo'), 'registry', 'src');
  const registries = existsSync(sources)
    ? readdirSync(sources).map((name) => join(sources, name))
    : [];
  return [sources, ...registries].map((folder) => `--remap-path-prefix=${folder}=`);
}

export async function compileModule() {
  const output = join(root, 'target', 'bindings');
  const options = '--release --target web --mode no-install --no-pack --no-typescript'.split(' ');
  await run(
    [
      'wasm-pack',
      '--quiet',
      'build',
      'bindings',
      ...options,
      '--out-dir',
      output,
      '--out-name',
      'glue',
    ],
    {
      env: { ...rustEnvironment(), CARGO_ENCODED_RUSTFLAGS: pathRemapping().join('\x1f') },
      stdio: ['ignore', 2, 2],
    },
  );
  return shrink({
    wasm: await readFile(join(output, 'glue_bg.wasm')),
    glue: await readFile(join(output, 'glue.js'), 'utf8'),
  });
}
