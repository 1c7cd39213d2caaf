// Unpacks the batches that Rust reads into an async iterator.

import { Job } from './driver.js';
import { ignore } from './error.js';

/** @import { CallState } from './state.js' */

/** Passes demand to the stream's task, and batches back. `src/js/streams.rs` has the contract. */
class BatchSink {
  isLeft = false;
  isStale = false;
  isOver = false;
  /** @type {(value?: unknown) => void} */
  ask = ignore;
  /** @type {(batch: unknown) => void} */
  deliver = ignore;
  #isAsked = false;

  demand() {
    return this.#isAsked || new Promise((resolve) => (this.ask = resolve));
  }

  discard() {
    this.isStale = true;
  }

  /** The next batch, or `undefined` once `end` has been called. */
  async pull() {
    this.#isAsked = true;
    this.ask();
    return new Promise((resolve) => {
      this.deliver = (batch) => {
        this.#isAsked = false;
        resolve(batch);
      };
    });
  }
}

/**
 * Starts a stream's task. It is apart from the iterator, so that it does not keep that alive.
 * @param {CallState} state
 * @param {boolean} isEvents
 */
function open(state, isEvents) {
  const [job, sink] = [new Job(), new BatchSink()];
  // It starts now and waits for the first read, so that hooks run in the context of this caller.
  const ending = (async () => {
    try {
      await sink.demand();
      if (sink.isLeft) return;
      await job.run((glue) => new glue.FarFetch(state.client).stream(state, sink, isEvents));
    } finally {
      sink.isOver = true;
      sink.deliver(undefined);
      // Rust frees what waited for a promise only when that settles.
      sink.ask();
    }
  })();
  // Nobody may ever read far enough to meet the error.
  ending.catch(ignore);
  return { job, sink, ending };
}

/** @param {{ job: Job, sink: BatchSink }} stream */
function leave({ job, sink }) {
  sink.isLeft = true;
  job.abort();
}

/** Closes the connection of an iterator that was dropped half read. Older workerd has none. */
const abandoned = globalThis.FinalizationRegistry && new FinalizationRegistry(leave);

/**
 * @param {CallState} state
 * @param {boolean} isEvents
 */
export function createStream(state, isEvents) {
  const { job, sink, ending } = open(state, isEvents);

  /** @returns {AsyncGenerator<unknown>} */
  async function* readBatches() {
    abandoned?.register(batches, { job, sink }, job);
    try {
      for (;;) {
        const batch = !sink.isOver && (await sink.pull());
        if (!batch) return await ending;
        yield batch;
      }
    } finally {
      abandoned?.unregister(job);
      leave({ job, sink });
    }
  }

  const batches = readBatches();
  const nextBatch = batches.next.bind(batches);
  const end = batches.return.bind(batches);
  /** @type {any} */
  let batch = [];
  let index = 0;
  let name = '';
  let id = '';
  let waiting = 0;
  /** @type {Promise<unknown>} */
  let queue = Promise.resolve();

  const hasItem = () => index < batch.length && !sink.isStale && !sink.isLeft;
  /** @param {string} same What the parser's mark for "as before" stands for. */
  function field(same) {
    const end = batch.indexOf('\r', index);
    const text = batch.slice(index, end);
    index = end + 1;
    return text === '\n' ? same : text;
  }
  const take = () => ({
    value: isEvents
      ? { event: (name = field(name)), data: field('\n'), id: (id = field(id)) }
      : batch[index++],
    done: false,
  });
  async function refill() {
    try {
      while (!hasItem()) {
        const result = await nextBatch();
        if (result.done) return result;
        batch = result.value;
        index = 0;
      }
      return take();
    } catch (error) {
      // It was made in the stream's own task, which nobody awaits.
      if (job.hasOwnError) Error.captureStackTrace?.(/** @type {Error} */ (error));
      throw error;
    } finally {
      waiting--;
    }
  }

  return Object.assign(batches, {
    // A `yield` for each item would take three times the microtasks.
    next() {
      if (!waiting && hasItem()) return Promise.resolve(take());
      waiting++;
      return (queue = queue.then(refill, refill));
    },
    // A generator's own `return` would wait for the next item, which may never come.
    return(/** @type {any} */ value) {
      leave({ job, sink });
      return end(value);
    },
  });
}
