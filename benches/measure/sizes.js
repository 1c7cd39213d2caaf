// Gzipped sizes in KB of 1,000 bytes. Files are compressed one by one, as a server sends them.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundleFile } from '../lib/bundle.js';
import { rustApp } from '../lib/rust-apps.js';

/** @param {Uint8Array[]} files */
const gzipped = (...files) =>
  files.reduce((sum, file) => sum + gzipSync(file, { level: 9 }).length, 0) / 1000;

/** @param {string} pkg */
export const packageWasm = (pkg) => readFile(join(pkg, 'far-fetch.wasm'));

/**
 * @param {string} name A module of clients/.
 * @param {string} pkg
 */
export async function clientSize(name, pkg) {
  const script = await bundleFile(`clients/${name}.js`, pkg);
  return name === 'far-fetch-slim' ? gzipped(script, await packageWasm(pkg)) : gzipped(script);
}

/**
 * All of its exports, compressed by themselves.
 * @param {string} pkg
 * @param {string} file That of an entry with no WebAssembly.
 */
export const entrySize = async (pkg, file) => gzipped(await bundleFile(join(pkg, file), pkg));

/** @param {string} client */
export async function rustAppSize(client) {
  const { wasm, glue } = await rustApp(client);
  return gzipped(wasm, glue);
}
