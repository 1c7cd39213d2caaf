import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { open, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root, run } from './commands.js';
import { tool } from './npm-tools.js';

/**
 * The module after wasm-opt, and what its passes printed. That takes many seconds, so the result is
 * kept beside the input, and used for as long as the input, the passes and the version of binaryen
 * stay the same.
 * @param {string} input
 * @param {string[]} passes
 */
export async function optimise(input, passes) {
  const [output, report, stamp] = ['optimised', 'report', 'stamp'].map((end) => `${input}.${end}`);
  const digest = createHash('sha256')
    .update(await readFile(input))
    .update(passes.join(' '))
    .update(await readFile(join(root, 'node_modules/binaryen/package.json')))
    .digest('hex');
  const isFresh =
    [output, report, stamp].every(existsSync) && (await readFile(stamp, 'utf8')) === digest;
  if (!isFresh) {
    await rm(stamp, { force: true });
    const printed = await open(report, 'w');
    const command = tool('binaryen', 'wasm-opt', input, ...passes, '-o', output);
    await run(command, { stdio: ['ignore', printed.fd, 'inherit'] }).finally(() => printed.close());
    await writeFile(stamp, digest);
  }
  return { wasm: await readFile(output), report: await readFile(report, 'utf8') };
}
