import { uploadResumably } from '../demos/resumable.js';
import { find } from '../lib/dom.js';
import { receiptRow } from '../lib/receipt.js';
import { statusOf } from '../lib/status.js';
import { runOnSubmit } from '../lib/task.js';
import { createTimeline } from '../lib/timeline.js';
import { resetMeter, watchTransfer } from '../lib/transfer.js';
import {
  describeUnfinished,
  discardUnfinished,
  filesToPickAgain,
  isUnfinished,
  SAMPLE,
  unfinishedKeys,
} from './unfinished-uploads.js';
import { watchConnection } from './upload-connection.js';

const TIMELINE_ROWS = 12;

/** @param {HTMLElement} section */
export function mountResumable(section) {
  const form = find('form', HTMLFormElement, section);
  const picker = find('[type=file]', HTMLInputElement, form);
  const discard = find('.discard', HTMLButtonElement, form);
  const received = find('.received', HTMLUListElement, section);
  const status = statusOf(section);
  const timeline = createTimeline(section, TIMELINE_ROWS);
  let hasAskedForFile = false;

  const picked = () => picker.files?.[0];
  const offerDiscard = () => (discard.hidden = unfinishedKeys().length === 0);

  function clearResults() {
    received.replaceChildren();
    timeline.restart();
    resetMeter(section);
  }

  function showNextStep() {
    clearResults();
    status.show('idle', describeUnfinished(picked()));
    offerDiscard();
  }

  // A reload empties the picker, and the sample must not take the place of the user's file.
  form.addEventListener('submit', (event) => {
    hasAskedForFile = !status.isRunning() && !picked() && filesToPickAgain() !== '';
    if (!hasAskedForFile) return;
    event.preventDefault();
    showNextStep();
    picker.focus();
    picker.click();
  });

  picker.addEventListener('change', () => {
    if (status.isRunning()) return;
    const file = picked();
    if (hasAskedForFile && file && isUnfinished(file)) form.requestSubmit();
    else showNextStep();
  });

  discard.addEventListener('click', () => {
    discardUnfinished();
    showNextStep();
    picker.focus();
  });

  runOnSubmit(section, async () => {
    const file = picked() ?? SAMPLE;
    const connection = watchConnection(section, file);
    /** @param {import('far-fetch-wasm').LogRecord} attempt */
    const log = (attempt) => {
      timeline.addAttempt(attempt);
      connection.note(attempt);
    };
    clearResults();
    discard.hidden = true;
    try {
      const receipt = await watchTransfer(section, (view) => uploadResumably(file, view, log));
      received.replaceChildren(receiptRow(receipt));
      return 'The server has the whole file.';
    } finally {
      connection.stop();
      offerDiscard();
    }
  });

  showNextStep();
}
