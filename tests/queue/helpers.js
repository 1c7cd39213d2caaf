import assert from 'node:assert/strict';
import { createCipheriv } from 'node:crypto';
import FarFetch from 'far-fetch-wasm';
import { UploadQueue } from 'far-fetch-wasm/uploads';
import { until } from '../js/helpers/async.js';
import { openSite, sha256 } from './site.js';

export const PIECE = 8 * 2 ** 20;

/** The same bytes for the same seed. */
export function bytesOf(size, seed) {
  const key = Buffer.alloc(16);
  key.writeUInt32BE(seed);
  return createCipheriv('aes-128-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(size));
}

/** Files of one name and size have one date too. */
export const fileOf = (name, size = 1000, seed = 0) =>
  new File([bytesOf(size, seed)], name, { lastModified: 0 });

export const someFiles = (count) =>
  Array.from({ length: count }, (_, seed) => fileOf(`${seed}.bin`, 1000, seed));

export class MemoryStorage extends Map {
  getItem = (key) => this.get(key) ?? null;
  setItem = (key, value) => void this.set(key, value);
  removeItem = (key) => void this.delete(key);
}

/** A site whose `queue()` is a new page's, on the same storage. */
export async function openQueues(context, kind) {
  const [site, storage] = [await openSite(context, kind), new MemoryStorage()];
  const ff = new FarFetch({ baseURL: site.origin });
  const queue = (options, target = site.target) =>
    new UploadQueue(ff, target, { storage, ...options });
  return Object.assign(site, { ff, storage, queue });
}

export const statesOf = (queue) => queue.items.map(({ state }) => state);

/** Asserts that the server holds each of `files` once, and nothing else that is whole. */
export async function assertStored(site, files) {
  const hashes = await Promise.all(
    files.map(async (it) => sha256(Buffer.from(await it.arrayBuffer()))),
  );
  assert.deepEqual(await site.stored(), hashes.sort());
}

export async function finish(queue, files) {
  if (files) queue.add(files);
  await queue.settled();
  const unfinished = queue.items.filter(({ state }) => state !== 'done');
  assert.deepEqual(unfinished, []);
}

/** Pauses a file of three pieces whose first has been confirmed, and whose others stall. */
export async function pauseHalfWay(site, queue, file = fileOf('large.bin', 2 * PIECE + 5)) {
  const isFirst = ({ url, headers }) =>
    /partNumber=1\b/.test(url) || headers['upload-offset'] === '0';
  site.fault = (seen) => (seen.isPiece && !isFirst(seen) ? 'stall' : undefined);
  let confirmed = 0;
  queue.add(file, { onUploadStatus: (status) => (confirmed = status.confirmed) });
  const pieces = () => site.requests.filter(({ isPiece }) => isPiece).length;
  await until(() => confirmed === PIECE && pieces() === (site.target.sign ? 3 : 2));
  queue.pause();
  await queue.settled();
  await until(() => site.inFlight() === 0);
  site.fault = () => {};
  site.requests.length = 0;
  return file;
}
