import { errorKind } from 'far-fetch-wasm';
import { create, setText } from '../lib/dom.js';
import { describeFailure, statusOfFailure } from '../lib/failure.js';
import { describeReceipt } from '../lib/receipt.js';
import { formatSize } from '../lib/transfer.js';
import { describeItem } from './queue-words.js';

/** @import { UploadItem, UploadQueue } from 'far-fetch-wasm/uploads' */

/**
 * @typedef {object} RowContext
 * @property {UploadQueue} queue
 * @property {(item: UploadItem) => boolean} isSample
 * @property {(item: UploadItem) => void} pickAgain
 * @property {(item: UploadItem) => Promise<import('../lib/receipt.js').ReceivedFile>} receiptOf
 */

/** @typedef {[label: string, run: () => unknown]} Action */

/**
 * What the first button of an unfinished file does.
 * @param {UploadItem} item
 * @param {RowContext} context
 * @returns {Action}
 */
function nextStep(item, { queue, isSample, pickAgain }) {
  const { id, state, error } = item;
  if (state === 'needs-file' || (state === 'failed' && errorKind(error) === 'usage')) {
    return [isSample(item) ? 'Go on' : 'Pick again', () => pickAgain(item)];
  }
  if (state === 'failed') return ['Retry', () => queue.resume(id)];
  return state === 'paused' ? ['Go on', () => queue.resume(id)] : ['Pause', () => queue.pause(id)];
}

/** @param {unknown} error */
const describeLostReceipt = (error) =>
  statusOfFailure(error) === 404
    ? 'The server has forgotten it since, as it does when it restarts.'
    : `Its receipt did not load. ${describeFailure(error)}`;

/**
 * One file of the list. Its elements last as long as it does, so that the focus stays.
 * @param {RowContext} context
 */
export function createRow(context) {
  const name = create('strong', {});
  const amount = create('span', { className: 'amount' });
  const bar = create('progress', { max: 100 });
  const words = create('span', { className: 'state' });
  const receipt = create('span', { className: 'receipt' });
  const next = create('button', { type: 'button', className: 'quiet' });
  const cancel = create('button', { type: 'button', className: 'quiet' });
  const note = create('p', {}, words, ' ', receipt);
  const actions = create('div', { className: 'actions' }, next, cancel);
  const element = create('li', { tabIndex: -1 }, name, amount, bar, note, actions);
  /** @type {UploadItem | undefined} */
  let shown;

  /**
   * @param {HTMLButtonElement} button
   * @param {Action} [action] None hides the button.
   */
  function offer(button, action) {
    if (!action && document.activeElement === button) element.focus({ preventScroll: true });
    button.hidden = !action;
    if (!action) return;
    const [label, run] = action;
    setText(button, label);
    button.ariaLabel = `${label}: ${name.textContent}`;
    button.onclick = () => void run();
  }

  /** @param {UploadItem} item */
  async function showReceipt(item) {
    offer(next);
    setText(receipt, '');
    try {
      const received = await context.receiptOf(item);
      setText(receipt, `Received: ${describeReceipt(received)}`);
      receipt.title = received.sha256;
    } catch (error) {
      setText(receipt, describeLostReceipt(error));
      if (statusOfFailure(error) !== 404) offer(next, ['Get receipt', () => showReceipt(item)]);
    }
  }

  /** @param {UploadItem} item */
  function show(item) {
    const { id, path, size, loaded, state } = item;
    // The words for an outage also depend on whether the browser is offline.
    if (item === shown && state !== 'reconnecting') return;
    const wasDone = shown?.state === 'done';
    shown = item;
    element.dataset.state = state;
    element.classList.toggle('stalled', state === 'reconnecting');
    setText(name, path);
    setText(amount, `${formatSize(loaded)} of ${formatSize(size)}`);
    setText(words, describeItem(item, context.isSample(item)));
    bar.ariaLabel = `Progress of ${path}`;
    bar.value = state === 'done' ? 100 : (100 * loaded) / (size || 1);
    offer(cancel, state === 'done' ? undefined : ['Cancel', () => context.queue.cancel(id)]);
    if (state !== 'done') offer(next, nextStep(item, context));
    else if (!wasDone) void showReceipt(item);
  }

  return { element, show };
}
