// What each kind of call is given, and the two ways in which it can expect to end.
import { check } from '../../page/fixtures.js';

/** @import { Call, FarFetch, SafeResult } from 'far-fetch-wasm' */

/**
 * @typedef {object} Context
 * @property {number} id
 * @property {FarFetch} client
 * @property {(limit: number) => number} random
 * @property {(route: string, fields?: Record<string, unknown>) => string} url
 * @property {Context['url']} slowURL On the other origin, whose connections may be held up.
 * @property {Context['url']} storeURL On the server that takes uploads by tus and for a bucket.
 * @property {import('../server/index.js').Origins} origins
 * @property {(call: Call<any>) => Promise<SafeResult<any>>} outcome Enters it in the ledger.
 */

/** @typedef {(context: Context) => Promise<void>} Scenario */

/**
 * @param {Context} context
 * @param {Call<any>} call
 * @returns {Promise<any>}
 */
export async function succeeds({ outcome }, call) {
  const result = await outcome(call);
  if (!result.ok) throw new Error(`failed with kind ${result.kind}: ${result.error}`);
  return result.response;
}

/**
 * @param {Context} context
 * @param {import('far-fetch-wasm').ErrorKind} kind
 * @param {Call<any>} call
 * @returns {Promise<any>}
 */
export async function fails({ outcome }, kind, call) {
  const result = await outcome(call);
  if (result.ok) throw new Error(`succeeded, but should fail with kind ${kind}`);
  check(`the kind of ${result.error}`, result.kind, kind);
  return result.error;
}
