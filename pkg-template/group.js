// `FarFetch.all` and `FarFetch.race`: those of `Promise`, which also abort the calls that lose.

import { ignore, noteKind } from './error.js';

const MOST_CALLS = 1_000_000;

/**
 * @param {unknown} calls
 * @param {'all' | 'race'} method
 */
export function group(calls, method) {
  /** @type {any[]} Emptied by the first decision, so that only that one counts. */
  let undecided = [];

  /**
   * @param {unknown} spared The deciding call, whose body may still be on the wire.
   * @param {unknown} [reason]
   */
  function abortOthers(spared, reason) {
    for (const call of undecided.splice(0)) {
      try {
        if (call !== spared) call.abort(reason);
      } catch {
        // It is a plain promise, or a value.
      }
    }
  }

  // Each call gets one reaction and no more, or V8 could not trace its errors to the caller.
  const watch = (/** @type {unknown} */ call) =>
    Promise.resolve(call).then(
      method === 'race' ? (value) => (abortOthers(call), value) : undefined,
      (error) => {
        abortOthers(call);
        throw error;
      },
    );

  /** @type {Promise<unknown>} */
  let outcome;
  try {
    undecided = listOf(calls);
    const watched = undecided.map(watch);
    outcome = method === 'race' ? Promise.race(watched) : Promise.all(watched);
  } catch (error) {
    noteKind(error, 'usage');
    outcome = Promise.reject(error);
  }
  return Object.assign(outcome, {
    abort(/** @type {unknown} */ reason) {
      abortOthers(outcome, reason);
      // Whoever aborts has dealt with the rejection.
      outcome.catch(ignore);
    },
  });
}

/** @param {any} calls */
function listOf(calls) {
  if (typeof calls !== 'object' || !calls?.[Symbol.iterator]) {
    throw new TypeError('`calls` must be iterable');
  }
  const list = [];
  for (const call of calls) {
    if (list.push(call) > MOST_CALLS) {
      throw new TypeError('`calls` is too large: the limit is 1,000,000 values');
    }
  }
  return list;
}
