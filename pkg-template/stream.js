// Unpacks the batches that Rust reads into an async iterator.

import { engine } from './engine.js';

/**
 * `openStream` documents the properties that it adds.
 * @typedef {import('./call.js').State & {
 *   batch?: Promise<any[] | undefined>, pull?: () => void, isStale?: boolean, isLeft?: boolean
 * }} State
 */

/**
 * @param {State} state
 * @param {boolean} isEvents
 */
async function* unpack(state, isEvents) {
  engine().openStream(state, isEvents);
  try {
    for (;;) {
      const coming = state.batch;
      state.pull?.();
      const batch = await coming;
      if (!batch) return;
      for (let index = 0; index < batch.length && !state.isStale;) {
        yield isEvents
          ? { event: batch[index++], data: batch[index++], id: batch[index++] }
          : batch[index++];
      }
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
  const iterator = unpack(state, isEvents);
  const end = iterator.return.bind(iterator);
  // A generator's own `return` would wait for the next item, which may never come.
  iterator.return = (value) => {
    leave(state);
    return end(value);
  };
  return iterator;
}
