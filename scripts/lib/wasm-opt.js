import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root, run } from './commands.js';
import { tool } from './npm-tools.js';

/**
 * The module after wasm-opt. That takes many seconds, so the result is kept beside the input, and
 * used for as long as the input, the passes and the version of binaryen stay the same.
 * @param {string} input
 * @param {string[]} passes
 */
export async function optimise(input, passes) {
  const [output, stamp] = [`${input}.optimised`, `${input}.stamp`];
  const digest = createHash('sha256')
    .update(await readFile(input))
    .update(passes.join(' '))
    .update(await readFile(join(root, 'node_modules/binaryen/package.json')))
    .digest('hex');
  const isFresh = [output, stamp].every(existsSync) && (await readFile(stamp, 'utf8')) === digest;
  if (!isFresh) {
    await rm(stamp, { force: true });
    await run(tool('binaryen', 'wasm-opt', input, ...passes, '-o', output));
    await writeFile(stamp, digest);
  }
  return readFile(output);
}
