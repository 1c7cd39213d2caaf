// The view of an upload queue, which the demos of tus and of a bucket share.
import { find, setText } from '../lib/dom.js';
import { statusOf } from '../lib/status.js';
import { tabStorage } from '../lib/storage.js';
import { showProgress } from '../lib/transfer.js';
import { mountButtonsForAll } from './queue-buttons.js';
import { isDone, isUnderWay } from './queue-items.js';
import { mountQueueList } from './queue-list.js';
import { mountPicker } from './queue-picker.js';
import { CHECKING, countStates, describePick, describeQueue } from './queue-words.js';

/** @import { UploadItem, UploadQueue } from 'far-fetch-wasm/uploads' */

/**
 * @typedef {object} QueueView
 * @property {(add: (files: File[]) => unknown) => void} onPick
 * @property {(queue: UploadQueue) => void} show
 */

/**
 * @typedef {object} Demo
 * @property {(view: QueueView, storage: Storage | undefined) => UploadQueue} connect
 * @property {File[]} samples
 * @property {import('./queue-row.js').RowContext['receiptOf']} receiptOf
 */

/**
 * @param {readonly UploadItem[]} items
 * @returns {import('../lib/status.js').State}
 */
function toneOf(items) {
  if (items.some(isUnderWay)) return 'running';
  if (items.some(({ state }) => state === 'failed')) return 'failed';
  return items.length > 0 && items.every(isDone) ? 'done' : 'idle';
}

/**
 * @param {HTMLElement} section
 * @param {Demo} demo
 */
export function mountQueue(section, { connect, samples, receiptOf }) {
  const { content } = find('#queue', HTMLTemplateElement);
  find('.queue', HTMLElement, section).append(content.cloneNode(true));
  const notice = find('.notice', HTMLElement, section);
  const status = statusOf(section);
  const showRows = mountQueueList(find('.uploads', HTMLElement, section));
  const storage = tabStorage();
  find('.no-storage', HTMLElement, section).hidden = storage !== undefined;

  /** @type {(files: File[]) => unknown} */
  let add = () => {};
  const picker = mountPicker(section, samples, (files) => {
    setText(notice, describePick(files, queue.items));
    add(files);
  });

  const showButtons = mountButtonsForAll(section, () => setText(notice, ''));

  let lastCounts = '';

  /** @param {UploadQueue} shown */
  function show(shown) {
    const { items, progress } = shown;
    const isStalled = items.some(({ state }) => state === 'reconnecting');
    const counts = countStates(items);
    // A check of a file ends with a new row or a new state, and either changes the counts.
    if (counts !== lastCounts && notice.textContent === CHECKING) setText(notice, '');
    lastCounts = counts;
    setText(find('.counts', HTMLElement, section), items.some(isUnderWay) ? counts : '');
    status.show(toneOf(items), describeQueue(items), isStalled);
    showRows({ queue: shown, receiptOf, ...picker });
    showProgress(section, progress);
    showButtons(shown);
  }

  const queue = connect({ onPick: (listener) => (add = listener), show }, storage);
  for (const change of ['online', 'offline']) addEventListener(change, () => show(queue));
  return queue;
}
