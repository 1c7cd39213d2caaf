// Gives a call's promise its methods.

import { engine } from './engine.js';

/**
 * What a call was given, and what Rust notes on it.
 * @typedef {object} State
 * @property {object} client
 * @property {unknown} url
 * @property {unknown} options
 * @property {boolean} [isBare] The call stands in for `fetch`.
 * @property {boolean} [wantsBody] A body method was called.
 * @property {(reason?: unknown) => void} [abort]
 * @property {string} [kind] Of its failure.
 */

const ignore = () => {};

/**
 * A failure to load WebAssembly must reject like any other.
 * @param {() => Promise<any>} begin
 */
export function attempt(begin) {
  try {
    return begin();
  } catch (error) {
    return Promise.reject(error);
  }
}

/**
 * @param {State} state
 * @param {() => Promise<Response>} [begin] Starts it, and each of its retries.
 * @returns {any}
 */
export function createCall(state, begin) {
  const { client, url, options } = state;
  const call = attempt(begin ?? (() => engine().send(state)));

  /**
   * @template {Promise<unknown>} P
   * @param {P} promise
   */
  const abortable = (promise) =>
    Object.assign(promise, {
      /** @param {unknown} [reason] */
      abort(reason) {
        promise.catch(ignore);
        state.abort?.(reason);
      },
    });
  /** @param {string} method */
  const reader = (method) => (/** @type {unknown} */ schema) => {
    state.wantsBody = true;
    return abortable(call.then((response) => engine().readBody(state, response, method, schema)));
  };

  const { abort } = abortable(call);
  return Object.assign(call, {
    json: reader('json'),
    text: reader('text'),
    blob: reader('blob'),
    bytes: reader('bytes'),
    arrayBuffer: reader('arrayBuffer'),
    formData: reader('formData'),
    retry() {
      abort();
      return createCall({ client, url, options }, begin);
    },
    safe: () =>
      abortable(
        call.then(
          (response) => ({ ok: true, response }),
          (error) => ({ ok: false, kind: state.kind ?? 'usage', error }),
        ),
      ),
  });
}
