import FarFetch from 'far-fetch-wasm';

// The files share four requests at a time.
const ff = new FarFetch({ baseURL: '/api', concurrency: 4 });

/**
 * @param {File} file
 * @param {import('../views/bucket.js').Row} row
 */
export function addUpload(file, row) {
  // The key and the id are all that must outlive a reload.
  const name = `bucket/${file.size}/${file.lastModified}/${file.name}`;
  let { key, uploadId } = JSON.parse(sessionStorage.getItem(name) ?? '{}');

  /** @param {import('far-fetch-wasm').SignRequest} request */
  async function sign(request) {
    const call = ff.post('/sign', { data: { ...request, key } });
    /** @type {{ url: string, headers: {}, key: string }} */
    const signed = await call.json();
    key = signed.key;
    return signed;
  }

  /** @param {string} id */
  function onUploadId(id) {
    uploadId = id;
    sessionStorage.setItem(name, JSON.stringify({ key, uploadId }));
  }

  async function start() {
    const call = ff.upload({ sign, uploadId, onUploadId }, file, {
      onUploadProgress: row.showProgress,
    });
    row.offer('Pause', () => call.abort());

    const result = await call.safe();
    if (result.ok) {
      sessionStorage.removeItem(name);
      row.showStored(key);
    } else if (result.kind === 'abort') row.offer('Go on', start);
    else row.offer('Retry', start, result.error);
  }

  return start();
}
