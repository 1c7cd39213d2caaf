// All that a queue knows of one file. Its item is what a page sees of that.

/** @import { UploadItem, UploadState } from '../uploads.js' */

/**
 * What the server has of a file, and the values that continue its upload.
 * @typedef {object} Kept
 * @property {string} [uploadURL]
 * @property {string} [uploadId]
 * @property {string} [key]
 * @property {number} [confirmed]
 * @property {boolean} [isDone]
 */

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} path
 * @property {number} size
 * @property {string} [digest] There is none for a file that cannot be read, or without Web Crypto.
 * @property {UploadState} state
 * @property {Kept} kept
 * @property {Blob} [file] It is set once the file has been told from the others.
 * @property {any} [options] Those of its `upload()`.
 * @property {number} [sent] Its bytes that have left, confirmed or not.
 * @property {unknown} [error]
 * @property {boolean} [isHidden] It may turn out to be another entry's file.
 * @property {{ abort(): void }} [call]
 * @property {ReturnType<typeof setTimeout>} [timer] It aborts a call that a pause has let go on.
 * @property {boolean} [hasSlot]
 * @property {UploadItem} [item] Until it changes.
 */

/** @param {Entry} entry */
export const isUnderWay = ({ state }) => state === 'sending' || state === 'reconnecting';

/** @param {Entry} entry */
export const isActive = (entry) => entry.state === 'waiting' || isUnderWay(entry);

/** @param {Kept} kept */
export const isUnfinished = ({ isDone, uploadURL, uploadId }) => !isDone && (uploadURL || uploadId);

/** @param {Entry} entry */
export function itemOf(entry) {
  const { id, path, size, state, error, sent = 0 } = entry;
  const { key, uploadURL, confirmed = 0 } = entry.kept;
  const reached = Math.max(confirmed, state === 'sending' ? sent : 0);
  const loaded = state === 'done' ? size : Math.min(reached, size);
  return (entry.item ??= Object.freeze({ id, path, size, loaded, state, error, key, uploadURL }));
}
