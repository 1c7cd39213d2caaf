// Says in plain words where each upload of a queue stands.
import { describeFailure } from '../lib/failure.js';
import { isDone, isFromFolder, isUnderWay } from './queue-items.js';

/** @import { UploadItem } from 'far-fetch-wasm/uploads' */

export const CHECKING = 'Checking whether this is what was being uploaded…';
const OFFLINE = 'You are offline. It goes on when you are back.';
const DOWN = 'The connection is down. Trying again…';

/** @type {[UploadItem['state'], string][]} */
const COUNTED = [
  ['sending', 'uploading'],
  ['reconnecting', 'reconnecting'],
  ['waiting', 'waiting'],
  ['paused', 'paused'],
  ['needs-file', 'unfinished'],
  ['failed', 'failed'],
  ['done', 'uploaded'],
];

const describeOutage = () => (navigator.onLine ? DOWN : OFFLINE);

/**
 * @param {UploadItem} item
 * @param {boolean} isSample
 */
export function describeItem(item, isSample) {
  switch (item.state) {
    case 'waiting':
      return 'Waiting to start.';
    case 'sending':
      return 'Uploading…';
    case 'reconnecting':
      return describeOutage();
    case 'paused':
      return 'Paused.';
    case 'needs-file':
      if (isSample) return 'Unfinished.';
      return `Unfinished. Pick the same ${isFromFolder(item) ? 'folder' : 'file'} again to go on.`;
    case 'failed':
      return `Failed. ${describeFailure(item.error)}`;
    case 'done':
      return 'Uploaded.';
  }
}

/** @param {readonly UploadItem[]} items */
export function countStates(items) {
  const counts = COUNTED.flatMap(([state, words]) => {
    const { length } = items.filter((item) => item.state === state);
    return length > 0 ? [`${length} ${words}`] : [];
  });
  return counts.join(', ');
}

/**
 * The line that a screen reader says in place of every row's changes. It counts the files only at
 * rest, or a folder would be counted aloud file by file.
 * @param {readonly UploadItem[]} items
 */
export function describeQueue(items) {
  if (items.length === 0) return 'The list is empty.';
  if (items.some(({ state }) => state === 'reconnecting')) return describeOutage();
  const failed = items.find(({ state }) => state === 'failed');
  if (items.some(isUnderWay)) return failed ? 'Uploading… A file has failed.' : 'Uploading…';
  return `${countStates(items)}. ${failed ? describeFailure(failed.error) : ''}`.trim();
}

/**
 * Why a pick may not change the list at once, or `''`.
 * @param {File[]} files
 * @param {readonly UploadItem[]} items
 */
export function describePick(files, items) {
  if (files.length === 0) return 'That folder has no files.';
  const paths = new Set(files.map((file) => file.webkitRelativePath || file.name));
  const known = items.filter((item) => paths.has(item.path) && !isUnderWay(item));
  if (known.length === 0) return '';
  return known.every(isDone)
    ? 'An uploaded file is sent again only if it has changed, or after “Clear finished”.'
    : CHECKING;
}
