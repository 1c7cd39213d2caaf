// A shell around the wasm-bindgen class, for what that cannot give: construction before the module
// has loaded, assignable properties, use behind a Proxy, and collection without `free()`.

import { createCall } from './call.js';
import { Job, enter } from './driver.js';
import { engine } from './engine.js';
import { optionOf, withInherited } from './options.js';
import { CallState } from './state.js';

/** @typedef {import('./index.js').ClientOptions} ClientOptions */

/** What every entry has. */
export class Client {
  /** @param {ClientOptions} [options] */
  constructor(options = {}) {
    if (typeof options !== 'object') throw new TypeError('`options` must be an object');
    const defaults = { ...withInherited(options ?? {}) };
    /** @param {keyof ClientOptions} name */
    const take = (name) => (delete defaults[name], optionOf(options, name));
    const baseURL = take('baseURL');
    this.baseURL = baseURL === undefined ? '' : baseURL;
    this.dynamicOptions = take('dynamicOptions');
    this.beforeSend = take('beforeSend');
    this.afterSend = take('afterSend');
    this.errorHandler = take('errorHandler');
    this.errorMsgTemplate = take('errorMsgTemplate');
    this.defaultOptions = defaults;
    const notes = { __proto__: null, family: new WeakMap() };
    // Not a private field, which a Proxy around the client (Vue's `reactive`) could not reach.
    Object.defineProperty(this, '_notes', { value: notes, writable: true });
  }

  /** @type {Method} */
  fetch(url, options) {
    return createCall(new CallState(this, url, options));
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

  /** @param {ClientOptions} options */
  setDefaultOptions(options) {
    Object.assign(this, merge(this, options));
  }

  /** @param {ClientOptions} [options] */
  extend(options) {
    const properties = merge(this, options);
    const { defaultOptions, ...rest } = properties;
    const child = Reflect.construct(this.constructor, [{ ...defaultOptions, ...rest }]);
    child._notes.family = /** @type {any} */ (this)._notes.family;
    return Object.assign(child, properties);
  }
}

/** @typedef {(url: unknown, options?: unknown) => unknown} Method */

/**
 * Gives the properties of `client` with `options` merged in, as a new object.
 * @param {Client} client
 * @param {unknown} options
 */
export const merge = (client, options) =>
  new Job().runNow((glue) => new glue.FarFetch(client).merge(options));

/** @param {object | null} options */
const isPayload = (options) =>
  options !== null &&
  Object.getPrototypeOf(options) !== Object.prototype &&
  enter(engine(), (glue) => glue.FarFetch.isPayload(options));

/**
 * @param {Client} client
 * @param {string} method
 * @param {unknown} url
 * @param {unknown} options What is no object of options goes on as it is, for Rust to refuse.
 */
function verb(client, method, url, options = null) {
  try {
    if (typeof Request === 'function' && options instanceof Request) {
      options = new Request(options, { method });
    } else if (typeof options === 'object' && !Array.isArray(options) && !isPayload(options)) {
      options = { ...withInherited(options ?? {}), method };
    }
    return client.fetch(url, options);
  } catch (error) {
    return createCall(new CallState(client, url, options), undefined, Promise.reject(error));
  }
}
