import FarFetch from 'far-fetch-wasm';

const ff = new FarFetch({ baseURL: '/api' });

/**
 * @param {FileList | File[]} files
 * @param {string} album
 * @param {import('../lib/transfer.js').TransferView} view
 * @returns {Promise<import('../views/upload.js').Receipt>}
 */
export function upload(files, album, view) {
  // Data beside files makes a multipart form.
  const call = ff.post('/uploads', {
    data: { album },
    files,
    onUploadProgress: view.showProgress,
  });
  view.onCancel(() => call.abort());
  return call.json();
}
