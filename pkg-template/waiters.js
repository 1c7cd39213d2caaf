// Notes whether anyone waits for a call itself. If only its body methods do, Rust makes no unread
// copy of the response, and one who comes later gets a copy that is made then.

import { enter } from './driver.js';
import { engine } from './engine.js';

/** @import { CallState } from './state.js' */

/** @type {WeakMap<object, CallState>} */
const states = new WeakMap();

// These hosts take a promise of a response, as in `respondWith(call)`, and can wait for it natively.
const HAS_HIDDEN_WAITERS = ['FetchEvent', 'Bun', 'Deno'].some((name) => name in globalThis);

// That of our own promises, whatever has replaced the global `Promise`.
const PROMISE = Object.getPrototypeOf((async () => {})());

/**
 * Gives the call's answer if its promise is to have a response whose body is gone.
 * @param {object} call
 */
function noteWaiter(call) {
  const state = states.get(call);
  if (state) state.hasWaiter = true;
  return state?.answer?.spent && state.answer;
}

// On a prototype, since either name on a promise itself makes V8 slow down all promises.
const WATCHED = {
  __proto__: PROMISE,
  /** `await` reads this, and goes by `then` only if it is another class than its own. */
  get constructor() {
    return noteWaiter(this) ? Object : PROMISE.constructor;
  },
  /** @param {Parameters<Promise<unknown>['then']>} reactions */
  // oxlint-disable-next-line unicorn/no-thenable
  then(...reactions) {
    const answer = noteWaiter(this);
    if (!answer) return PROMISE.then.apply(this, reactions);
    const unread = () => enter(engine(), (glue) => glue.FarFetch.unreadResponse(answer));
    return PROMISE.then.call(this, unread).then(...reactions);
  },
};

/**
 * @param {Promise<unknown>} call
 * @param {CallState} state
 * @returns {Promise<unknown>} The same promise.
 */
export function watchForWaiters(call, state) {
  state.hasWaiter = HAS_HIDDEN_WAITERS;
  states.set(call, state);
  return Object.setPrototypeOf(call, WATCHED);
}
