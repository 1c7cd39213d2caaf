// Gives a call's promise its methods.

import { Job } from './driver.js';
import { ignore } from './error.js';
import { CallState } from './state.js';
import { watchForWaiters } from './waiters.js';

/** @import { Glue, Task } from '#glue' */

/** @typedef {(glue: Glue, state: CallState) => Task} Begin */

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
  const call =
    refusal ??
    watchForWaiters(
      jobs[0].run((glue) => begin(glue, state)),
      state,
    );
  /** @type {Promise<unknown> | undefined} The latest body method. */
  let reading;

  /**
   * @template {Promise<unknown>} P
   * @param {P} promise
   */
  function abortable(promise) {
    /** @type {any} */ (promise).abort = (/** @type {unknown} */ reason) => {
      for (const job of jobs) job.abort(reason);
      // Only once the job has made its error: V8 traces no promise that has two reactions.
      Promise.resolve().then(() => promise.catch(ignore));
      state.answer?.controller?.abort(reason);
    };
    return /** @type {P & { abort(): void }} */ (promise);
  }

  /**
   * @param {string} method
   * @param {unknown} schema
   */
  async function read(method, schema) {
    state.wantsBody = true;
    state.wantsRawBody ||= method !== 'json';
    try {
      await call;
    } catch (error) {
      // Asked for too late to keep the call from failing, the body is still there.
      if (method === 'json' || !state.answer?.isUnparsed || jobs[0].kind !== 'decode') throw error;
    }
    // The commonest case needs no task.
    const parsed = method === 'json' && schema === undefined ? state.parsedJSON() : undefined;
    if (parsed !== undefined) return parsed;
    const [job, earlier] = [new Job(), reading];
    jobs.push(job);
    reading = job.run((glue) => glue.FarFetch.readBody(state, method, schema, earlier));
    return await reading;
  }

  /** @param {string} method */
  const reader = (method) => (/** @type {unknown} */ schema) => {
    const { hasWaiter } = state;
    const body = read(method, schema);
    // Its own `await` shows the response to nobody.
    state.hasWaiter = hasWaiter;
    return abortable(body);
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
