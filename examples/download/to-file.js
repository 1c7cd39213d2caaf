import { createWriteStream } from 'node:fs';
import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { complete } from './complete.js';

/**
 * @param {import('far-fetch-wasm').FarFetch} ff
 * @param {import('./complete.js').Source} source
 * @param {string} path
 */
export async function downloadToFile(ff, source, path) {
  const validator = `${path}.part.json`;
  /** @param {string} key */
  const part = (key) => `${path}.${key}.part`;
  const key = await complete(ff, source, {
    load: () => readFile(validator, 'utf8'),
    save: (text) => writeFile(validator, text),
    size: async (key) => (await stat(part(key))).size,
    remove: (key) => rm(part(key), { force: true }),
    // By position, so that two programs which share a key write the same bytes to the same places.
    write: (key, body, start) =>
      pipeline(
        body,
        createWriteStream(part(key), { flags: start ? 'r+' : 'wx', start, flush: true }),
      ),
  });
  await rename(part(key), path);
  await rm(validator, { force: true });
}
