import { directory } from './environment.js';

/** Runs a module in a Node process of its own, with `FarFetch` and `gc` at hand. */
export async function runInNode(source) {
  const { execFile } = await import('node:child_process');
  const { promisify } = await import('node:util');
  const program = `import FarFetch from 'far-fetch-wasm'; ${source}`;
  const flags = ['--expose-gc', '--input-type=module', '-e', program];
  return promisify(execFile)(process.execPath, flags, { cwd: directory, timeout: 60_000 });
}
