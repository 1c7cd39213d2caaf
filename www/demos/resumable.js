import FarFetch from 'far-fetch-wasm';

const ff = new FarFetch({ baseURL: '/api' });

/** @param {File} file */
export const keyOf = (file) => `${file.size}/${file.lastModified}/${file.name}`;

/**
 * @param {File} file
 * @param {import('../lib/transfer.js').TransferView} view
 * @param {(attempt: import('far-fetch-wasm').LogRecord) => void} log
 * @returns {Promise<import('../lib/receipt.js').ReceivedFile>}
 */
export async function uploadResumably(file, view, log) {
  const key = keyOf(file);
  const call = ff.upload('/tus', file, {
    // The address is all that must outlive a reload.
    uploadURL: sessionStorage.getItem(key),
    onUploadURL: (url) => sessionStorage.setItem(key, url),
    chunkSize: 8_000_000,
    onUploadProgress: view.showProgress,
    log,
  });
  // Aborting only pauses.
  view.onCancel(() => call.abort());

  const { uploadURL } = await call;
  sessionStorage.removeItem(key);
  return ff.get(uploadURL).json();
}
