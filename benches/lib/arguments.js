import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { root, ScriptError } from '../../scripts/lib/commands.js';

/**
 * The command line's options. All the tools take `--pkg`, the folder of the built package.
 * @template {NonNullable<import('node:util').ParseArgsConfig['options']>} Options
 * @param {string} usage
 * @param {Options} options
 */
export function readArguments(usage, options) {
  try {
    const { values } = parseArgs({ options: { ...options, pkg: { type: 'string' } } });
    return { ...values, pkg: builtPackage(Reflect.get(values, 'pkg')) };
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new ScriptError(`${error.message}\nUsage: ${usage}`);
  }
}

/** @param {unknown} chosen */
export function builtPackage(chosen) {
  const folder = typeof chosen === 'string' ? resolve(chosen) : join(root, 'pkg');
  if (existsSync(join(folder, 'far-fetch.wasm'))) return folder;
  throw new ScriptError(`${folder} holds no built package. Run: npm run build`);
}
