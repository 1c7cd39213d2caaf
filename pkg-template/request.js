// Takes apart a `Request` of any realm, or a polyfill's, that was given as the URL or as the options.

import { ignore } from './error.js';
import { optionOf } from './options.js';

const SETTINGS = [
  'cache',
  'credentials',
  'integrity',
  'keepalive',
  'mode',
  'redirect',
  'referrer',
  'referrerPolicy',
];

/** @param {any} value */
export const isRequest = (value) =>
  typeof optionOf(value, 'url') === 'string' && typeof optionOf(value, 'method') === 'string';

/**
 * Everything but its URL and its body, as options.
 * @param {any} request
 */
export function optionsOfRequest(request) {
  const read = (/** @type {any} */ source, /** @type {string} */ key) => attempt(() => source[key]);
  const options = Object.fromEntries(
    ['method', 'headers', 'signal'].map((key) => [key, read(request, key)]),
  );
  // A setting that was left alone must not override the client's.
  const untouched = attempt(() => new request.constructor('http://relative.invalid'));
  for (const key of SETTINGS) {
    const value = read(request, key);
    // A service worker sees the mode "navigate", which no script may ask for.
    if (value !== read(untouched, key) && value !== 'navigate') options[key] = value;
  }
  return options;
}

/**
 * The promise of its bytes, which can be sent again and over HTTP/1.1; or the stream that it was made
 * from. It is `null` if there is no body, and `false` if that has been read.
 * @param {any} request
 */
export function bodyOfRequest(request) {
  if (request.method === 'GET' || request.method === 'HEAD') return null;
  const copy = attempt(() => request.clone());
  if (!copy) return false;
  // Firefox has no `body`, so only `null` means that there is none. WebKit may refuse to send a
  // `Request` once that has been touched.
  if (copy.body === null) return null;
  // The one visible difference: the mode "no-cors" refuses a body that came from a stream.
  const probe = { mode: 'no-cors', method: 'POST', cache: 'default' };
  const replayable = attempt(() => new request.constructor(copy, probe));
  if (!replayable) {
    attempt(() => request.body.cancel().catch(ignore));
    return copy.body;
  }
  // WebKit lets no script read a form that holds a file, so there the `Request` stands for its body.
  return replayable.arrayBuffer().catch((/** @type {any} */ error) => {
    if (error?.name === 'InvalidStateError') return request;
    throw error;
  });
}

/**
 * A polyfill, or a runtime such as workerd, throws for what it lacks.
 * @param {() => any} action
 */
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}
