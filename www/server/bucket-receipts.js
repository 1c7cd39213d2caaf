import { createHash } from 'node:crypto';
import { HttpError } from './http.js';
import { RecentMap } from './recent-map.js';

/** @typedef {import('../lib/receipt.js').ReceivedFile} ReceivedFile */

/**
 * Trades an object for its size and hash, so that no disk fills up. The receipt is kept, since a
 * page asks again after a reload or a lost answer.
 * @param {import('@aws-sdk/client-s3').S3} s3
 * @param {string} Bucket
 * @returns {(key: string) => Promise<ReceivedFile>}
 */
export function bucketReceipts(s3, Bucket) {
  /** @type {RecentMap<Promise<ReceivedFile>>} */
  const receipts = new RecentMap();

  /** @param {string} Key */
  async function takeObject(Key) {
    const { Body, ContentLength: size = 0 } = await s3.getObject({ Bucket, Key }).catch((error) => {
      const isMissing = error.$metadata?.httpStatusCode < 500;
      throw isMissing ? new HttpError(404, 'The bucket has no such object.') : error;
    });
    const hash = createHash('sha256');
    for await (const chunk of /** @type {import('node:stream').Readable} */ (Body)) {
      hash.update(chunk);
    }
    await s3.deleteObject({ Bucket, Key });
    return { name: Key, size, sha256: hash.digest('hex') };
  }

  return (key) => {
    const receipt = receipts.get(key) ?? takeObject(key);
    receipts.set(key, receipt);
    receipt.catch(() => receipts.delete(key));
    return receipt;
  };
}
