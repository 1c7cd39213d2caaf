// The view of an upload queue, which the demos of tus and of a bucket share.
import { find, setAvailable, setText } from '../lib/dom.js';
import { statusOf } from '../lib/status.js';
import { tabStorage } from '../lib/storage.js';
import { showProgress } from '../lib/transfer.js';
import { mountQueueList } from './queue-list.js';
import { mountPicker } from './queue-picker.js';
import { describeQueue } from './queue-words.js';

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

/** @type {UploadItem['state'][]} */
const UNDER_WAY = ['waiting', 'sending', 'reconnecting'];

/**
 * The queue's methods that have a button for the whole list, and the states on which each acts.
 * @type {['pause' | 'resume' | 'cancel' | 'clear', UploadItem['state'][]][]}
 */
const FOR_ALL = [
  ['pause', UNDER_WAY],
  ['resume', ['paused', 'failed']],
  ['cancel', [...UNDER_WAY, 'paused', 'failed', 'needs-file']],
  ['clear', ['done']],
];

/**
 * Why a pick may add nothing to the list, or `''`.
 * @param {File[]} files
 * @param {readonly UploadItem[]} items
 */
function describePick(files, items) {
  if (files.length === 0) return 'That folder has no files.';
  const finished = new Set(items.filter(({ state }) => state === 'done').map(({ path }) => path));
  return files.some((file) => finished.has(file.webkitRelativePath || file.name))
    ? 'An uploaded file is sent again only if it has changed, or after “Clear finished”.'
    : '';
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

  const buttons = FOR_ALL.map(([method, states]) => {
    const button = find(`.${method}-all`, HTMLButtonElement, section);
    button.addEventListener('click', () => {
      if (button.ariaDisabled === 'true') return;
      setText(notice, '');
      void queue[method]();
    });
    return { button, states };
  });

  /** @param {UploadQueue} shown */
  function show(shown) {
    const present = new Set(shown.items.map(({ state }) => state));
    showRows({ queue: shown, receiptOf, ...picker });
    showProgress(section, shown.progress);
    status.show(toneOf(present), describeQueue(shown.items), present.has('reconnecting'));
    for (const { button, states } of buttons) {
      setAvailable(
        button,
        states.some((state) => present.has(state)),
      );
    }
  }

  const queue = connect({ onPick: (listener) => (add = listener), show }, storage);
  for (const change of ['online', 'offline']) addEventListener(change, () => show(queue));
  return queue;
}

/**
 * @param {Set<UploadItem['state']>} present
 * @returns {import('../lib/status.js').State}
 */
function toneOf(present) {
  if (UNDER_WAY.some((state) => present.has(state))) return 'running';
  if (present.has('failed')) return 'failed';
  return present.has('done') && present.size === 1 ? 'done' : 'idle';
}
