// Says in plain words where each upload of a queue stands.
import { describeFailure } from '../lib/failure.js';

/** @import { UploadItem } from 'far-fetch-wasm/uploads' */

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

/** @param {UploadItem} item */
export const isFromFolder = ({ path }) => path.includes('/');

/**
 * @param {UploadItem} item
 * @param {boolean} isSample
 */
export function describeItem(item, isSample) {
  switch (item.state) {
    case 'waiting':
      return 'Waiting for its turn.';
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

/**
 * One line for the whole list, which a screen reader says in place of every row's changes.
 * @param {readonly UploadItem[]} items
 */
export function describeQueue(items) {
  if (items.length === 0) return 'The list is empty.';
  const counts = COUNTED.flatMap(([state, words]) => {
    const { length } = items.filter((item) => item.state === state);
    return length > 0 ? [`${length} ${words}`] : [];
  });
  const failed = items.findLast(({ state }) => state === 'failed');
  const isStalled = items.some(({ state }) => state === 'reconnecting');
  const reason = isStalled ? describeOutage() : failed && describeFailure(failed.error);
  return `${counts.join(', ')}. ${reason ?? ''}`.trim();
}
