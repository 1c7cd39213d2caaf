import FarFetch from 'far-fetch-wasm';

const ff = new FarFetch({ baseURL: '/api' });

/**
 * @param {number} megabytes
 * @param {import('../lib/transfer.js').TransferView} view
 */
export function download(megabytes, view) {
  // On a GET, data is the query.
  const call = ff.get('/download', {
    data: { megabytes },
    onDownloadProgress: view.showProgress,
  });
  view.onCancel(() => call.abort());
  return call.blob();
}
