// The class of the core entry. The methods that it lacks say where to find them.

import { Client } from './client.js';

export class FarFetch extends Client {}

/**
 * @param {object} owner
 * @param {string[]} names
 */
function refuse(owner, names) {
  for (const name of names) {
    const value = () => {
      throw new TypeError(`\`${name}\` is not in far-fetch-wasm/core. Import far-fetch-wasm`);
    };
    Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }
}

refuse(FarFetch.prototype, ['events', 'ndjson', 'upload', 'cancelUpload', 'use', 'asFetch']);
refuse(FarFetch, ['all', 'race']);
