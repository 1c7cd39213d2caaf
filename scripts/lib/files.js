import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, root, ScriptError } from './commands.js';

/**
 * The repository's files of that name, committed or not, as paths from the root.
 * @param {string} name
 */
export function filesNamed(name) {
  const selection = ['--cached', '--others', '--exclude-standard', `:(glob)**/${name}`];
  const listing = outputOf(['git', 'ls-files', '-z', ...selection]);
  if (!listing) throw new ScriptError(`git lists no ${name}. Is this a git checkout?`);
  return listing.split('\0').filter((path) => path && existsSync(join(root, path)));
}
