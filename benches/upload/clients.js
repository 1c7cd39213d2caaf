// Runs in Node and in the page. Every client sends chunks of the same size and gives the upload's URL.
import FarFetch from 'far-fetch-wasm';
import { Upload } from 'tus-js-client';

const chunkSize = 8 * 2 ** 20;

/**
 * @typedef {object} Source The same file, as each library takes it.
 * @property {Blob} blob
 * @property {() => ConstructorParameters<typeof Upload>[0]} forTus
 */

/**
 * @param {import('far-fetch-wasm').UploadOptions} options
 * @returns {(endpoint: string, source: Source) => Promise<string>}
 */
const farFetch = (options) => async (endpoint, source) =>
  (await new FarFetch().upload(endpoint, source.blob, { chunkSize, ...options })).uploadURL;

/** @type {Record<string, (endpoint: string, source: Source) => Promise<string>>} */
export const CLIENTS = {
  'tus-js-client': (endpoint, source) =>
    new Promise((resolve, onError) => {
      const upload = new Upload(source.forTus(), {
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
};

/**
 * @param {string} name
 * @param {string} endpoint
 * @param {Source} source
 */
export async function timeUpload(name, endpoint, source) {
  const start = performance.now();
  const url = await CLIENTS[name](endpoint, source);
  return { url, milliseconds: performance.now() - start };
}
