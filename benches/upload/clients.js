// Runs in Node and in the page. Every client sends chunks of the same size and gives the upload's URL.

import { Upload } from 'tus-js-client';

const chunkSize = 8 * 2 ** 20;

/**
 * @typedef {object} Job
 * @property {typeof import('far-fetch-wasm').default} FarFetch
 * @property {string} endpoint
 * @property {Blob} blob
 * @property {() => ConstructorParameters<typeof Upload>[0]} forTus The same file, as tus-js-client takes it.
 */

/**
 * @param {import('far-fetch-wasm').UploadOptions} options
 * @returns {(job: Job) => Promise<string>}
 */
const farFetch =
  (options) =>
  async ({ FarFetch, endpoint, blob }) =>
    (await new FarFetch().upload(endpoint, blob, { chunkSize, ...options })).uploadURL;

/**
 * The least that any client over `fetch` must do.
 * @param {Job} job
 */
async function bareFetch({ endpoint, blob }) {
  /** @type {(url: string, method: string, headers: object, body?: Blob) => Promise<Response>} */
  const send = (url, method, headers, body) =>
    fetch(url, { method, body, headers: { 'Tus-Resumable': '1.0.0', ...headers } });
  const created = await send(endpoint, 'POST', { 'Upload-Length': blob.size });
  const url = new URL(`${created.headers.get('Location')}`, endpoint).href;
  for (let offset = 0; offset < blob.size; offset += chunkSize) {
    const headers = { 'Upload-Offset': offset, 'Content-Type': 'application/offset+octet-stream' };
    await send(url, 'PATCH', headers, blob.slice(offset, offset + chunkSize));
  }
  return url;
}

/** @type {Record<string, (job: Job) => Promise<string>>} */
export const CLIENTS = {
  'tus-js-client': ({ endpoint, forTus }) =>
    new Promise((resolve, onError) => {
      const upload = new Upload(forTus(), {
        endpoint,
        chunkSize,
        storeFingerprintForResuming: false,
        onProgress() {},
        onSuccess: () => resolve(`${upload.url}`),
        onError,
      });
      upload.start();
    }),
  'FarFetch, with progress': farFetch({ onUploadProgress() {} }),
  'FarFetch, without': farFetch({}),
  'FarFetch, to continue': farFetch({ onUploadURL() {} }),
  'bare fetch': bareFetch,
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
