// Compiles the crate to an optimised WebAssembly module and its JavaScript glue.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root, run } from '../lib/commands.js';
import { rustEnvironment } from '../lib/toolchain.js';
import { shrink } from './shrink.js';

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
      env: rustEnvironment(),
      stdio: ['ignore', 2, 2],
    },
  );
  return {
    wasm: await shrink(await readFile(join(output, 'glue_bg.wasm'))),
    glue: await readFile(join(output, 'glue.js'), 'utf8'),
  };
}
