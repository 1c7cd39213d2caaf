import FarFetch from 'far-fetch-wasm';

const ff = new FarFetch({ baseURL: '/api' });

/**
 * @param {File} file
 * @param {import('../lib/transfer.js').TransferView} view
 * @param {import('../lib/timeline.js').Timeline} timeline
 * @returns {Promise<import('../lib/receipt.js').ReceivedFile>}
 */
export async function uploadResumably(file, view, timeline) {
  const key = `${file.size}/${file.lastModified}/${file.name}`;
  const call = ff.upload('/tus', file, {
    // The address is all that must outlive a reload.
    uploadURL: sessionStorage.getItem(key),
    onUploadURL: (url) => sessionStorage.setItem(key, url),
    idleTimeout: 10_000,
    onUploadProgress: view.showProgress,
    log: timeline.addAttempt,
  });
  // Aborting only pauses.
  view.onCancel(() => call.abort());

  const { uploadURL } = await call;
  sessionStorage.removeItem(key);
  return ff.get(uploadURL).json();
}
