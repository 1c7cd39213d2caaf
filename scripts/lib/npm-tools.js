import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './commands.js';

/**
 * Runs a program of a development dependency. Unlike `npx`, it never downloads a missing one.
 * @param {string} packageName
 * @param {string} program
 * @param {string[]} args
 */
export function runTool(packageName, program, ...args) {
  const folder = join('node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
  return run([process.execPath, join(folder, bin[program] ?? bin), ...args]);
}
