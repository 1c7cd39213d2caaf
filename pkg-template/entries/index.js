// The default entry: the module is inlined, and compiled on first use.

import base64 from '#wasm-base64';
import { loadOnFirstUse, start } from '../engine.js';

export { FarFetch, FarFetch as default } from '../client.js';
export { FarFetchError } from '../error.js';

function decode() {
  if ('fromBase64' in Uint8Array) return /** @type {any} */ (Uint8Array).fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

loadOnFirstUse(() => start(decode()));
