import FarFetch from 'far-fetch-wasm';
import { uploadResumably } from '../demos/resumable.js';
import { find, setAvailable } from '../lib/dom.js';
import { receiptRow } from '../lib/receipt.js';
import { runOnSubmit } from '../lib/task.js';
import { createTimeline } from '../lib/timeline.js';
import { watchTransfer } from '../lib/transfer.js';

const SAMPLE_NAME = 'sample.bin';
const SAMPLE_MEGABYTES = 120;
const TIMELINE_ROWS = 7;

/** The same file each time, so that it can go on after a reload. */
function sample() {
  const megabyte = new Blob([Uint8Array.from({ length: 1e6 }, (_, index) => index % 251)]);
  return new File(Array(SAMPLE_MEGABYTES).fill(megabyte), SAMPLE_NAME, { lastModified: 0 });
}

function describeUnfinished() {
  const names = Object.keys(sessionStorage).map((key) => /^\d+\/\d+\/(.*)/s.exec(key)?.[1]);
  const name = names.find(Boolean);
  if (!name) return '';
  const step = name === SAMPLE_NAME ? 'Press Upload' : 'Pick it again and press Upload';
  return `“${name}” is unfinished. ${step} to go on.`;
}

/** @param {HTMLElement} section */
export function mountResumable(section) {
  const picker = find('[type=file]', HTMLInputElement, section);
  const received = find('.received', HTMLUListElement, section);
  const cut = find('.cut', HTMLButtonElement, section);
  const timeline = createTimeline(section, TIMELINE_ROWS);
  find('.status', HTMLElement, section).textContent = describeUnfinished();

  cut.addEventListener('click', () => {
    // If the server cannot be reached, the connection is as good as cut.
    if (cut.ariaDisabled !== 'true') void new FarFetch().post('/api/cut').safe();
  });

  runOnSubmit(section, async () => {
    received.replaceChildren();
    timeline.restart();
    setAvailable(cut, true);
    try {
      const file = picker.files?.[0] ?? sample();
      const receipt = await watchTransfer(section, (view) => uploadResumably(file, view, timeline));
      received.replaceChildren(receiptRow(receipt));
      return 'The server has the whole file.';
    } finally {
      setAvailable(cut, false);
    }
  });
}
