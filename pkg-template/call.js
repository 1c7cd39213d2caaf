// Gives a call's promise its methods.

import { Job } from './driver.js';

/** @import { Glue, Task } from '#glue' */

/** What a call was given, and what Rust notes on it for the call's methods. */
export class CallState {
  /** A body method was called. */
  wantsBody = false;
  /** One other than `json()` was, so the body need not be what its type says. */
  wantsRawBody = false;
  /** The response is a success whose body could not be parsed. */
  isUnparsed = false;
  /** `errorHandler` has had its turn. */
  wasReported = false;
  /** @type {Response | undefined} */
  response;
  /** @type {Uint8Array | undefined} The body, once it is read. */
  bytes;
  /** @type {AbortController | undefined} That of a body which is still on the wire. */
  controller;
  /** @type {Promise<unknown> | undefined} The latest body method. */
  reading;
  /** @type {unknown} The error that we made for this call, whose stack we may change. */
  blamed;
  /** @type {Function | undefined} The caller's own, for `json()`. */
  jsonParser;
  /** @type {(number | undefined)[] | undefined} The time limits of an unread body. */
  lateLimits;

  /**
   * @param {object} client
   * @param {unknown} url
   * @param {unknown} options
   */
  constructor(client, url, options) {
    this.client = client;
    this.url = url;
    this.options = options;
    /** The options that say how a failure is reported. */
    this.reporting = options;
  }

  /**
   * Keeps what a body method needs to know of the call.
   * @param {[string, string, number, number, unknown, number?, number?]} values
   */
  noteAnswer(...[method, sentURL, attempts, maxSize, signal, totalTimeout, timeLeft]) {
    this.method = method;
    this.sentURL = sentURL;
    this.attempts = attempts;
    this.maxSize = maxSize;
    this.signal = signal;
    this.totalTimeout = totalTimeout;
    this.timeLeft = timeLeft;
  }
}

/** @typedef {(glue: Glue, state: CallState) => Task} Begin */

export const ignore = () => {};

/** @type {Begin} */
const send = (glue, state) => new glue.FarFetch(state.client).send(state);

/**
 * @param {CallState} state
 * @param {Begin} [begin] Starts it, and each of its retries.
 * @param {Promise<never>} [refusal] The outcome, if there is nothing to start.
 * @returns {any}
 */
export function createCall(state, begin = send, refusal) {
  const jobs = [new Job()];
  const call = refusal ?? jobs[0].run((glue) => begin(glue, state));

  /**
   * @template {Promise<unknown>} P
   * @param {P} promise
   */
  function abortable(promise) {
    /** @type {any} */ (promise).abort = (/** @type {unknown} */ reason) => {
      for (const job of jobs) job.abort(reason);
      // Only once the job has made its error: V8 traces no promise that has two reactions.
      Promise.resolve().then(() => promise.catch(ignore));
      state.controller?.abort(reason);
    };
    return /** @type {P & { abort(): void }} */ (promise);
  }

  /**
   * @param {string} method
   * @param {unknown} schema
   */
  async function read(method, schema) {
    const job = new Job();
    jobs.push(job);
    state.wantsBody = true;
    state.wantsRawBody ||= method !== 'json';
    try {
      await call;
    } catch (error) {
      // Asked for too late to keep the call from failing, the body is still there.
      if (method === 'json' || !state.isUnparsed || jobs[0].kind !== 'decode') throw error;
    }
    return await (state.reading = job.run((glue) => glue.FarFetch.readBody(state, method, schema)));
  }

  /** @param {string} method */
  const reader = (method) => (/** @type {unknown} */ schema) => abortable(read(method, schema));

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
      return createCall(new CallState(state.client, state.url, state.options), begin, refusal);
    },
    safe: () =>
      abortable(
        call.then(
          (response) => ({ ok: true, response }),
          (error) => ({ ok: false, kind: jobs[0].kind ?? 'usage', error }),
        ),
      ),
  });
}
