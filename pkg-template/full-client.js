// The class of the full entries.

import { createCall } from './call.js';
import { Client, merge } from './client.js';
import { Job, enter } from './driver.js';
import { engine } from './engine.js';
import { group } from './group.js';
import { optionOf } from './options.js';
import { passSessionOn, sessionOf } from './session.js';
import { CallState } from './state.js';
import { createStream } from './stream.js';

/** @import { ClientOptions, Method } from './client.js' */

export class FarFetch extends Client {
  /** @type {Method} */
  events(url, options) {
    return createStream(new CallState(this, url, options), true);
  }

  /** @type {Method} */
  ndjson(url, options) {
    return createStream(new CallState(this, url, options), false);
  }

  /** @type {(target: unknown, file: unknown, options?: unknown) => unknown} */
  upload(target, file, options) {
    return createCall(new CallState(this, target, options), (glue, state) =>
      new glue.FarFetch(this).upload(state, target, file),
    );
  }

  /** @type {Method} */
  cancelUpload(target, options) {
    return createCall(new CallState(this, target, options), (glue, state) =>
      new glue.FarFetch(this).cancelUpload(state, target),
    );
  }

  /** @param {unknown} middleware */
  use(middleware) {
    passSessionOn(this, undefined, () => {
      this.defaultOptions = merge(this, { middleware: [middleware] }).defaultOptions;
    });
    // A second call must not remove a later `use` of the same function.
    let isRemoved = false;
    return () => {
      const list = [...(optionOf(this.defaultOptions, 'middleware') || [])];
      const index = isRemoved ? -1 : list.lastIndexOf(middleware);
      isRemoved = true;
      if (index < 0) return;
      list.splice(index, 1);
      this.defaultOptions = { ...this.defaultOptions, middleware: list };
    };
  }

  /** @param {ClientOptions} options */
  setDefaultOptions(options) {
    passSessionOn(this, options, () => super.setDefaultOptions(options));
  }

  /** @param {ClientOptions} [options] */
  extend(options) {
    return passSessionOn(this, options, () => super.extend(options));
  }

  _session() {
    return sessionOf(/** @type {any} */ (this));
  }

  asFetch() {
    // If the result is made the global `fetch`, clients must still reach the one that it replaced.
    const replaced = globalThis.fetch;
    /** @type {typeof fetch} */
    return (url, options) => {
      try {
        if (enter(engine(), (glue) => glue.FarFetch.isCallingGlobalFetch())) {
          return replaced(url, options);
        }
        const state = new CallState(this, url, options);
        return new Job().run((glue) => new glue.FarFetch(this).sendAsFetch(state));
      } catch (error) {
        // A failure to load WebAssembly must reject like any other.
        return Promise.reject(error);
      }
    };
  }

  /** @param {unknown} calls */
  static all(calls) {
    return group(calls, 'all');
  }

  /** @param {unknown} calls */
  static race(calls) {
    return group(calls, 'race');
  }
}

/** Stands for one queue, which Rust finds by this object. */
export class SharedLimit {
  /** @param {number} requests */
  constructor(requests) {
    this.requests = requests;
    // Vue then puts no Proxy around it, which would be another object.
    Object.freeze(this);
  }
}
