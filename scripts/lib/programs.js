import { accessSync, constants } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';

/**
 * The path of the first program that is installed.
 * @param {string[]} candidates Commands to look for on `PATH`, or absolute paths.
 * @param {string} [setting] An environment variable that, if set, overrides the search.
 * @returns {string | undefined}
 */
export function findProgram(candidates, setting) {
  const chosen = setting && process.env[setting];
  if (chosen) {
    if (!isExecutable(chosen)) throw new Error(`${setting} is not an executable file: ${chosen}`);
    return chosen;
  }
  const directories = (process.env['PATH'] ?? '').split(delimiter).filter(Boolean);
  const extension = process.platform === 'win32' ? '.exe' : '';
  return candidates
    .flatMap((name) =>
      isAbsolute(name) ? [name] : directories.map((folder) => join(folder, name + extension)),
    )
    .find(isExecutable);
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
