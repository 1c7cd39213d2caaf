import FarFetch from 'far-fetch-wasm';
import { connect } from '../demos/bucket.js';
import { find } from '../lib/dom.js';
import { statusOfFailure } from '../lib/failure.js';
import { sampleFile } from '../lib/sample.js';
import { mountQueue } from './queue.js';

const SAMPLES = [
  sampleFile('large.bin', 90),
  sampleFile('medium.bin', 30),
  sampleFile('small.bin', 2),
];

// After a reload, the receipts of a large folder must not crowd out the other requests.
const api = new FarFetch({ baseURL: '/api', concurrency: 2 });

/** @param {HTMLElement} section */
export async function mountBucket(section) {
  const queue = mountQueue(section, {
    connect,
    samples: SAMPLES,
    receiptOf: ({ key }) => api.post('/bucket/receipt', { data: { key } }).json(),
  });

  // Only the server's own answer shows that it has no bucket. Any other failure may pass.
  async function checkForMinio() {
    const result = await api.get('/bucket', { dedupe: true }).safe();
    const isMissing = !result.ok && statusOfFailure(result.error) === 404;
    find('.missing', HTMLElement, section).hidden = !isMissing;
    find('.queue', HTMLElement, section).hidden = isMissing && queue.items.length === 0;
  }

  let failures = 0;
  queue.subscribe((items) => {
    const { length } = items.filter(({ state }) => state === 'failed');
    if (length !== failures) void checkForMinio();
    failures = length;
  });
  section.ariaBusy = 'true';
  await checkForMinio();
  section.ariaBusy = 'false';
}
