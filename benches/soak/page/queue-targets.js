// Where an upload queue sends its files, and how to ask what has arrived there.
import { check } from '../../page/fixtures.js';
import { checkObject, PART_SIZE, signedURL } from './bucket.js';
import { sha256 } from './content.js';

/** @import { UploadItem, UploadQueue } from 'far-fetch-wasm/uploads' */
/** @import { Context } from './context.js' */

/**
 * @typedef {object} Destination
 * @property {ConstructorParameters<typeof UploadQueue>[1]} target
 * @property {number} chunkSize
 * @property {number} extraBytes Those by which the first file is longer than the others.
 * @property {(item: UploadItem, bytes: Uint8Array<ArrayBuffer>) => Promise<void>} checkStored
 * @property {(item: UploadItem) => Promise<boolean>} isUnfinished Whether a part of it is kept.
 */

/**
 * For half of the queues, each file that is long enough is cut once.
 * @param {Context} context
 * @returns {Destination}
 */
export function tusServer({ random, storeURL }) {
  const fault = random(2) ? { cutAt: 1 + random(20_000), ending: 'malformed' } : {};
  /** @param {UploadItem} item */
  const receiptOf = async ({ uploadURL }) => uploadURL && (await fetch(uploadURL)).json();
  return {
    target: storeURL('tus', fault),
    chunkSize: 7000 + random(13_000),
    extraBytes: 0,
    async checkStored(item, bytes) {
      const receipt = await receiptOf(item);
      check('the name', receipt?.name, item.path);
      check('the hash', receipt.sha256, await sha256(bytes));
    },
    isUnfinished: async (item) => (await receiptOf(item))?.size < item.size,
  };
}

/**
 * Half of the queues have their first PUT cut. Few have a file in parts, since that takes megabytes.
 * @param {Context} context
 * @returns {Destination}
 */
export function bucket(context) {
  const { random, storeURL } = context;
  let cuts = random(2);
  /** @type {Map<unknown, string>} By key. */
  const uploadIds = new Map();
  return {
    target: {
      sign(request) {
        const key = request.key ?? String(request.metadata?.relativePath);
        const isCut = request.method === 'PUT' && cuts-- > 0;
        return { key, url: signedURL(context, request, { key, isCut }) };
      },
      onUploadId: (uploadId, key) => uploadIds.set(key, uploadId),
    },
    chunkSize: PART_SIZE,
    extraBytes: random(10) === 0 ? PART_SIZE : 0,
    async checkStored({ key, path }, bytes) {
      check('the key', key, path);
      await checkObject(context, bytes, key);
    },
    async isUnfinished({ path }) {
      const uploadId = uploadIds.get(path);
      if (!uploadId) return false;
      const response = await fetch(storeURL('bucket', { operation: 'ListParts', uploadId }));
      await response.text();
      return response.ok;
    },
  };
}
