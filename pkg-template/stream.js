// Unpacks the batches that Rust reads into an async iterator.

import { engine } from './engine.js';

/**
 * `openStream` documents the properties that it adds.
 * @typedef {import('./call.js').State & {
 *   batch?: Promise<unknown[] | string | undefined>, pull?: () => void, isStale?: boolean, isLeft?: boolean
 * }} State
 */

/**
 * @param {State} state
 * @param {boolean} isEvents
 */
async function* readBatches(state, isEvents) {
  engine().openStream(state, isEvents);
  try {
    for (;;) {
      const coming = state.batch;
      state.pull?.();
      const batch = await coming;
      if (!batch) return;
      yield batch;
    }
  } finally {
    leave(state);
  }
}

/** @param {State} state */
function leave(state) {
  state.isLeft = true;
  state.abort?.();
}

/**
 * @param {State} state
 * @param {boolean} isEvents
 */
export function createStream(state, isEvents) {
  const batches = readBatches(state, isEvents);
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

  const hasItem = () => index < batch.length && !state.isStale && !state.isLeft;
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
      leave(state);
      return end(value);
    },
  });
}
