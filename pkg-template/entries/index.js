// The default entry: the module is inlined, and compiled on first use.

import inlined from '#wasm-text';
import { loadOnFirstUse, start } from '../engine.js';

export { FarFetch, FarFetch as default } from '../client.js';
export { FarFetchError } from '../error.js';

function inlinedModule() {
  const decoder = new WebAssembly.Module(new Uint8Array(inlined.decoder));
  const { memory, decode } = /** @type {any} */ (new WebAssembly.Instance(decoder).exports);
  const bytes = new Uint8Array(memory.buffer);
  new TextEncoder().encodeInto(inlined.text, bytes);
  return bytes.subarray(0, decode());
}

loadOnFirstUse(() => start(inlinedModule));
