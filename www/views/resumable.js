import FarFetch from 'far-fetch-wasm';
import { connect } from '../demos/resumable.js';
import { find, setAvailable } from '../lib/dom.js';
import { sampleFile } from '../lib/sample.js';
import { createTimeline } from '../lib/timeline.js';
import { mountQueue } from './queue.js';

/** @import { UploadQueue } from 'far-fetch-wasm/uploads' */

const TIMELINE_ROWS = 12;

const api = new FarFetch({ baseURL: '/api' });
// After a reload, the receipts of a large folder must not crowd out the other requests.
const receipts = new FarFetch({ concurrency: 2 });

/**
 * @param {HTMLButtonElement} button
 * @param {UploadQueue} queue
 */
function offerCut(button, queue) {
  const connected = () =>
    queue.items.flatMap(({ state, uploadURL }) => (state === 'sending' && uploadURL) || []);
  queue.subscribe(() => setAvailable(button, connected().length > 0));
  button.addEventListener('click', () => {
    // If the server cannot be reached, the connection is as good as cut.
    for (const url of connected()) void api.post(`/cut/${/\/tus\/(\d+)/.exec(url)?.[1]}`).safe();
  });
}

/** @param {HTMLElement} section */
export function mountResumable(section) {
  const timeline = createTimeline(section, TIMELINE_ROWS);
  const queue = mountQueue(section, {
    connect: (view, storage) => connect(view, storage, timeline.addAttempt),
    samples: [sampleFile('sample.bin', 120)],
    receiptOf: ({ uploadURL }) => receipts.get(`${uploadURL}`).json(),
  });
  offerCut(find('.cut', HTMLButtonElement, section), queue);
}
