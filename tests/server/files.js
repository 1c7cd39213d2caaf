import { readFile } from 'node:fs/promises';
import { extname, join, resolve, sep } from 'node:path';

/** @type {Record<string, string>} */
const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.wasm': 'application/wasm',
};

/**
 * The reply that serves a file of `directory`, if there is one at `pathname`.
 * @param {string} directory
 * @param {string} pathname
 * @returns {Promise<import('./reply.js').Reply | undefined>}
 */
export async function fileReply(directory, pathname) {
  const root = resolve(directory);
  const path = join(root, decodeURIComponent(pathname), pathname.endsWith('/') ? 'index.html' : '');
  if (!path.startsWith(root + sep)) return undefined;
  try {
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    return { type, base64: await readFile(path, 'base64') };
  } catch {
    return undefined;
  }
}
