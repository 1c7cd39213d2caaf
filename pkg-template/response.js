// Replaces the methods of a `Response` that read its body whole. `body` stays as it is.

const WHOLE_READS = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'];

/**
 * Lets a hook read the body of a failure, and leaves it there for the caller. The methods read a
 * clone, so nothing is copied unless one of them is called.
 * @param {any} response
 */
export function preserveBody(response) {
  if (!hasStream(response)) return;
  // Some versions of Node cancel the original's body when a clone is collected.
  const clones = [];
  for (const name of WHOLE_READS) {
    replace(response, name, async () => {
      const clone = response.clone();
      clones.push(clone);
      return clone[name]();
    });
  }
}

/**
 * Has `buffer` read the body, for the response and for its clones. The platform's own methods would
 * wait for ever, and Chromium's turn any error of a stream into "Failed to fetch".
 * @param {any} response
 * @param {(response: Response) => Promise<any>} buffer Gives a copy whose body is at hand.
 */
export function guardReads(response, buffer) {
  if (!hasStream(response)) return;
  for (const name of WHOLE_READS) {
    replace(response, name, async () => (await buffer(response))[name]());
  }
  const { clone } = response;
  replace(response, 'clone', () => {
    const copy = clone.call(response);
    guardReads(copy, buffer);
    return copy;
  });
}

/** @param {any} response A mock or a polyfill may have none. */
const hasStream = (response) => typeof response.body?.getReader === 'function';

/**
 * @param {any} response
 * @param {string} name
 * @param {Function} value
 */
function replace(response, name, value) {
  if (typeof response[name] !== 'function') return;
  const method = { value, enumerable: false, writable: true, configurable: true };
  Reflect.defineProperty(response, name, method);
}
