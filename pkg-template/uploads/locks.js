// Keeps two tabs from working on one file together.

import { PROPAGATION, keptKey } from './store.js';

/**
 * Takes the entry's lock, and gives what lets it go. It gives nothing if another tab keeps the lock.
 * Where there are no locks, as in a sandboxed frame, every one is free.
 * @param {import('./entry.js').Entry} entry
 * @returns {Promise<(() => void) | undefined>}
 */
export function lock(entry) {
  const signal = AbortSignal.timeout(2 * PROPAGATION);
  return new Promise((resolve, reject) => {
    // The next holder must find the record of a file that is done.
    const hold = () =>
      new Promise((release) =>
        resolve(() => (entry.kept.isDone ? setTimeout(release, PROPAGATION) : release(null))),
      );
    navigator.locks.request(`far-fetch${keptKey(entry)}`, { signal }, hold).catch(reject);
  }).catch(() => (signal.aborted ? undefined : () => {}));
}
