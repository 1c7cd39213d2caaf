// Runs in Node and in the page. Every client sends the same parts, as many at a time, and gives the key.

import { S3Client } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';

const [PART_SIZE, PARALLEL] = [8 * 2 ** 20, 4];

/**
 * @typedef {object} Target
 * @property {string} signer The URL of the signing endpoint.
 * @property {import('@aws-sdk/client-s3').S3ClientConfig} config The SDK holds the keys itself.
 * @property {string} Bucket
 */

/**
 * @typedef {object} Job
 * @property {typeof import('far-fetch-wasm').default} FarFetch
 * @property {Target} target
 * @property {Blob} blob
 * @property {() => Blob | import('node:stream').Readable} forSDK The same file, as the SDK takes it.
 */

/**
 * @param {import('far-fetch-wasm').BucketUploadOptions} options
 * @returns {(job: Job) => Promise<string>}
 */
const farFetch =
  (options) =>
  async ({ FarFetch, target, blob }) => {
    const ff = new FarFetch();
    /** @type {string | undefined} */
    let key;
    /** @param {import('far-fetch-wasm').SignRequest} request */
    async function sign(request) {
      /** @type {{ url: string, key: string }} */
      const signed = await ff.post(target.signer, { data: { ...request, key } }).json();
      key = signed.key;
      return signed;
    }
    await ff.upload({ sign, parallel: PARALLEL }, blob, { chunkSize: PART_SIZE, ...options });
    return `${key}`;
  };

/** @type {Record<string, (job: Job) => Promise<string>>} */
export const CLIENTS = {
  async '@aws-sdk/lib-storage'({ target: { config, Bucket }, forSDK }) {
    const client = new S3Client({ ...config, requestChecksumCalculation: 'WHEN_SUPPORTED' });
    const params = { Bucket, Key: 'file', Body: forSDK() };
    await new Upload({ client, params, partSize: PART_SIZE, queueSize: PARALLEL }).done();
    client.destroy();
    return params.Key;
  },
  'FarFetch, with progress': farFetch({ onUploadProgress() {} }),
  'FarFetch, without': farFetch({}),
};

/**
 * @param {string} name
 * @param {Job} job
 */
export async function timeUpload(name, job) {
  const start = performance.now();
  const stored = await CLIENTS[name](job);
  return { stored, milliseconds: performance.now() - start };
}
