import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, root } from './commands.js';

/**
 * The command for a program of a development dependency. Unlike `npx`, it never downloads a missing one.
 * @param {string} packageName
 * @param {string} program
 * @param {string[]} args
 */
export function tool(packageName, program, ...args) {
  const folder = join('node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
  return node(join(folder, bin[program] ?? bin), ...args);
}
