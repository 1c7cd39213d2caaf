// Time and memory at a usual size and at ten times it. `fetch` is a stub, so both are the library's.
import FarFetch from 'far-fetch-wasm';
import { summarise } from '../../lib/statistics.js';
import { answer, check, STUB_URL } from '../../page/fixtures.js';
import { timeJobs } from '../../page/rounds.js';
import { wasmBytes } from './probes.js';

/** @import { RequestOptions } from 'far-fetch-wasm' */

/** @typedef {(atPeak?: () => void) => Promise<void>} Job */

const client = new FarFetch();

/**
 * @param {number} count
 * @param {number} [first]
 */
const namedValues = (count, first = 0) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`x-${first + index}`, `value ${index}`]),
  );

/**
 * @param {RequestOptions} options
 * @param {number} count
 * @param {(url: string, init: any) => number} countSent
 * @param {FarFetch} [sender]
 * @returns {Job}
 */
const sending =
  (options, count, countSent, sender = client) =>
  async (atPeak) => {
    await sender.fetch(STUB_URL, {
      method: 'POST',
      ...options,
      fetch(url, init) {
        atPeak?.();
        check('the request', countSent(url, init), count);
        return answer('{}');
      },
    });
  };

/** @param {string} url */
const countKeys = (url) => url.split('&').length;

/** @type {Record<string, (count: number) => Job>} */
const WORKLOADS = {
  'query keys': (count) => sending({ URLParams: namedValues(count) }, count, countKeys),

  "default query and call's query"(count) {
    const shared = Math.floor(count / 2);
    const withDefaults = new FarFetch({ URLParams: namedValues(count) });
    const data = namedValues(count, count - shared);
    return sending({ method: 'GET', data }, 2 * count - shared, countKeys, withDefaults);
  },

  headers: (count) =>
    sending({ headers: namedValues(count) }, count, (_, init) => Object.keys(init.headers).length),

  files(count) {
    const files = Array.from({ length: count }, (_, index) => new File(['text'], `${index}.txt`));
    return sending({ files }, count, (_, init) => init.body.getAll('files[]').length);
  },

  'queued calls': (count) => async (atPeak) => {
    /** @type {RequestOptions} */
    const options = { concurrency: 2, fetch: (_, init) => answer(String(init.body)) };
    const calls = Array.from({ length: count }, (_, data) =>
      client.post(STUB_URL, { ...options, data }),
    );
    atPeak?.();
    for (const [index, call] of calls.entries()) check('a call', (await call).responseJSON, index);
  },

  'tokens in flight': (count) => async (atPeak) => {
    const renewing = new FarFetch({
      baseURL: STUB_URL,
      auth: { refresh() {} },
      fetch: async (_, init) =>
        answer(JSON.stringify(new Headers(init.headers).get('Authorization'))),
    });
    const calls = Array.from({ length: count }, (_, user) =>
      renewing.get('', { auth: { bearer: `${user}` } }),
    );
    atPeak?.();
    for (const [user, call] of calls.entries()) {
      check('a call', (await call).responseJSON, `Bearer ${user}`);
    }
  },

  'body bytes'(count) {
    const data = { text: 'x'.repeat(count) };
    return async (atPeak) => {
      const call = client.post(STUB_URL, { data, fetch: (_, init) => answer(String(init.body)) });
      const response = await call;
      atPeak?.();
      check('the body', Reflect.get(Object(response.responseJSON), 'text').length, count);
    };
  },
};

function heapBytes() {
  /** @type {() => void} */ (globalThis.gc)();
  return Number(Reflect.get(performance, 'memory').usedJSHeapSize);
}

/**
 * Needs a fresh page, because wasm memory only shows a new peak.
 * @param {{ name: string, usual: number, pace: import('../../types.js').Pace }} settings
 */
export async function measure({ name, usual, pace }) {
  const jobs = { usual: WORKLOADS[name](usual), tenfold: WORKLOADS[name](usual * 10) };
  await WORKLOADS[name](1)();
  const wasmAtRest = wasmBytes();

  /** @param {Job} job */
  async function peakBytes(job) {
    // The first run flattens strings and compiles code, which is no part of a call's memory.
    await job();
    const held = [];
    // The heap can jump by hundreds of kilobytes during any one run, whatever the call holds.
    for (let run = 0; run < 5; run++) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      const heapAtRest = heapBytes();
      let atPeak = NaN;
      await job(() => (atPeak = heapBytes() - heapAtRest));
      held.push(atPeak);
    }
    return Math.max(0, summarise(held).median) + wasmBytes() - wasmAtRest;
  }

  const bytes = { usual: await peakBytes(jobs.usual), tenfold: await peakBytes(jobs.tenfold) };
  return { bytes, times: await timeJobs(jobs, pace) };
}
