// The default entry: the module is inlined, and compiled on first use.

import inlined from '#wasm-text';
import { loadOnFirstUse, start } from '../engine.js';

export { FarFetch, FarFetch as default } from '../client.js';
export { FarFetchError } from '../error.js';

/** @param {typeof inlined} inlined Taken apart here, as locals are quicker in code that runs once. */
function decode({ text, size, first, codes, escapes, table }) {
  const bytes = new Uint8Array(size);
  for (let from = 0, to = 0; to < size; to++) {
    let code = text.charCodeAt(from++) - first;
    if (code < escapes) code = (code + 1) * codes + text.charCodeAt(from++) - first;
    bytes[to] = table[code];
  }
  return bytes;
}

loadOnFirstUse(() => start(decode(inlined)));
