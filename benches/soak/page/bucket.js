// Uploads to a stand-in for a bucket.
import { check } from '../../page/fixtures.js';
import { randomBytes, sha256 } from './content.js';
import { fails, succeeds } from './context.js';

/** @import { BucketUploadOptions, SignFunction, SignRequest } from 'far-fetch-wasm' */
/** @import { Context, Scenario } from './context.js' */

/** The least that S3 allows. */
export const PART_SIZE = 5 * 1024 * 1024;

/**
 * Signs for an object of the call's own.
 * @param {Context} context
 * @param {SignRequest} request
 * @param {{ key?: string, isCut?: boolean }} fields
 */
export function signedURL({ storeURL }, request, fields) {
  const part = request.operation === 'UploadPart' ? request.partNumber : 1;
  const uploadId = 'uploadId' in request ? request.uploadId : '';
  return storeURL('bucket', { operation: request.operation, part, uploadId, ...fields });
}

/**
 * @param {Context} context
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {string} [key]
 */
export async function checkObject({ storeURL }, bytes, key = '') {
  const isInParts = bytes.length > PART_SIZE;
  const parts = isInParts ? [bytes.subarray(0, PART_SIZE), bytes.subarray(PART_SIZE)] : [bytes];
  const receipt = await (await fetch(storeURL('bucket', { key }))).json();
  check('the hashes', String(receipt), String(await Promise.all(parts.map(sha256))));
}

/**
 * Half have their first PUT cut. Few go in parts, since those take megabytes.
 * @type {Scenario}
 */
export async function stored(context) {
  const { id, client, random } = context;
  const isInParts = random(10) === 0;
  const bytes = randomBytes(random, (isInParts ? PART_SIZE : 0) + 1 + random(20_000));
  const file = isInParts || random(2) ? new Blob([bytes]) : bytes;
  const cuts = random(2);
  let puts = 0;
  let loaded = 0;
  /** @type {BucketUploadOptions} */
  const options = { chunkSize: PART_SIZE, retry: { delay: random(20) }, errorMsg: String(id) };
  if (random(2)) options.onUploadProgress = (progress) => (loaded = progress.loaded);

  /** @type {SignFunction} */
  function sign(request) {
    const isCut = request.method === 'PUT' && puts++ < cuts;
    return signedURL(context, request, { isCut });
  }
  await succeeds(context, client.upload({ sign }, file, options));

  await checkObject(context, bytes);
  check('the number of PUTs', puts, (isInParts ? 2 : 1) + cuts);
  if (options.onUploadProgress) check('the progress', loaded, bytes.length);
}

/** @type {Scenario} */
export async function failingSigner(context) {
  const { id, client, random } = context;
  const refusal = new Error(`no signature for ${id}`);
  const rejects = random(2) === 0;
  function sign() {
    if (rejects) return Promise.reject(refusal);
    throw refusal;
  }
  const call = client.upload({ sign }, randomBytes(random, 100), { errorMsg: String(id) });
  check('the error', await fails(context, 'callback', call), refusal);
}
