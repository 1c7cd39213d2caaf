import FarFetch from 'far-fetch-wasm';
import { UploadQueue } from 'far-fetch-wasm/uploads';

const ff = new FarFetch({ baseURL: '/api' });

/**
 * @param {import('../views/queue.js').QueueView} view
 * @param {Storage | undefined} storage
 * @param {(attempt: import('far-fetch-wasm').LogRecord) => void} log
 */
export function connect(view, storage, log) {
  // With a storage, the list outlives a reload.
  const options = { storage, name: 'tus', log };
  const queue = new UploadQueue(ff, '/tus', options);
  view.onPick((files) => queue.add(files));
  queue.subscribe(() => view.show(queue));
  // The buttons call its pause, resume, cancel and clear.
  return queue;
}
