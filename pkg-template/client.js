// The class only binds `this` and holds the options; what they mean is decided in Rust.

import { attempt, createCall } from './call.js';
import { engine } from './engine.js';
import { createStream } from './stream.js';

/** @typedef {import('./index.js').ClientOptions} ClientOptions */

export class FarFetch {
  /** @param {ClientOptions} [options] */
  constructor(options = {}) {
    if (typeof options !== 'object') throw new TypeError('`options` must be an object');
    const { baseURL = '', ...others } = options ?? {};
    const { dynamicOptions, beforeSend, afterSend, errorHandler, errorMsgTemplate, ...rest } =
      others;
    this.baseURL = baseURL;
    this.dynamicOptions = dynamicOptions;
    this.beforeSend = beforeSend;
    this.afterSend = afterSend;
    this.errorHandler = errorHandler;
    this.errorMsgTemplate = errorMsgTemplate;
    this.defaultOptions = rest;
    // Not a private field, which a Proxy around the client (Vue's `reactive`) could not reach.
    Object.defineProperty(this, '_notes', { value: { family: new WeakMap() }, writable: true });
  }

  /** @type {Method} */
  fetch(url, options) {
    return createCall({ client: this, url, options });
  }

  /** @type {Method} */
  get(url, options) {
    return verb(this, 'GET', url, options);
  }

  /** @type {Method} */
  post(url, options) {
    return verb(this, 'POST', url, options);
  }

  /** @type {Method} */
  put(url, options) {
    return verb(this, 'PUT', url, options);
  }

  /** @type {Method} */
  patch(url, options) {
    return verb(this, 'PATCH', url, options);
  }

  /** @type {Method} */
  delete(url, options) {
    return verb(this, 'DELETE', url, options);
  }

  /** @type {Method} */
  head(url, options) {
    return verb(this, 'HEAD', url, options);
  }

  /** @type {Method} */
  options(url, options) {
    return verb(this, 'OPTIONS', url, options);
  }

  /** @type {Method} */
  events(url, options) {
    return createStream({ client: this, url, options }, true);
  }

  /** @type {Method} */
  ndjson(url, options) {
    return createStream({ client: this, url, options }, false);
  }

  /** @param {ClientOptions} options */
  setDefaultOptions(options) {
    Object.assign(this, engine().mergeClient(this, options));
  }

  /** @param {ClientOptions} [options] */
  extend(options) {
    const properties = engine().mergeClient(this, options);
    const { defaultOptions, ...rest } = properties;
    const child = Reflect.construct(this.constructor, [{ ...defaultOptions, ...rest }]);
    child._notes.family = /** @type {any} */ (this)._notes.family;
    return Object.assign(child, properties);
  }

  /** @param {unknown} middleware */
  use(middleware) {
    return engine().useMiddleware(this, middleware);
  }

  asFetch() {
    // If the result is made the global `fetch`, clients must still reach the one that it replaced.
    const replaced = globalThis.fetch;
    /** @type {typeof fetch} */
    return (url, options) =>
      attempt(() =>
        engine().isCallingGlobalFetch()
          ? replaced(url, options)
          : engine().send({ client: this, url, options, isBare: true }),
      );
  }

  /** @param {unknown} calls */
  static all(calls) {
    return attempt(() => engine().group(calls, false));
  }

  /** @param {unknown} calls */
  static race(calls) {
    return attempt(() => engine().group(calls, true));
  }
}

/** @typedef {(url: unknown, options?: unknown) => unknown} Method */

/**
 * @param {FarFetch} client
 * @param {string} method
 * @param {unknown} url
 * @param {unknown} options What is no object goes on as it is, for Rust to refuse.
 */
function verb(client, method, url, options = null) {
  try {
    if (typeof options === 'object' && !Array.isArray(options)) options = { ...options, method };
    return client.fetch(url, options);
  } catch (error) {
    return createCall({ client, url, options }, () => Promise.reject(error));
  }
}
