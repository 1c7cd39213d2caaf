import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../scripts/lib/commands.js';

export const TSC = join(root, 'node_modules/typescript/bin/tsc');

const FLAGS = ['--pretty', 'false', '--strict', '--target', 'es2022', '--lib', 'es2022,dom'];

/** The compiler's complaints as text, or `null` if it succeeds. */
export const runCompiler = (tsc, cwd, args) =>
  new Promise((resolve) => {
    execFile(process.execPath, [tsc, ...FLAGS, ...args], { cwd }, (error, stdout) =>
      resolve(error && (stdout || error.message)),
    );
  });
