// The slim entry: `init` loads the module from a file of its own.

import defaultAddress from '#wasm-address';
import { explain, loadOnFirstUse, start } from '../engine.js';

export * from '#client';
export { FarFetch as default } from '#client';
export { FarFetchError, errorKind, isStatusError } from '../error.js';

loadOnFirstUse(() => {
  throw new Error('far-fetch-wasm/slim is not loaded yet: await init() before the first call');
});

/** @type {Promise<void> | undefined} */
let loading;

/** @param {unknown} [source] */
export function init(source) {
  return (loading ??= load(source).catch((error) => {
    loading = undefined;
    throw error;
  }));
}

/** @param {any} source */
async function load(source) {
  source = (await source) ?? defaultAddress();
  if (typeof source === 'string' || source.href || source.method) source = await open(source);
  if (source.ok === false) throw new Error(`far-fetch.wasm failed with status ${source.status}`);
  const module = await compile(source).catch((cause) => Promise.reject(explain(cause)));
  start(() => module);
}

/** @param {string | URL | Request} address */
function open(address) {
  // Node's fetch cannot read files.
  const files = String(address).startsWith('file:') && globalThis.process?.getBuiltinModule?.('fs');
  return files ? files.promises.readFile(new URL(String(address))) : fetch(address);
}

/** @param {any} source */
async function compile(source) {
  if (source instanceof WebAssembly.Module) return source;
  // Streaming refuses any other type.
  if (source.headers?.get('content-type') === 'application/wasm' && WebAssembly.compileStreaming) {
    return WebAssembly.compileStreaming(source);
  }
  const bytes = source.headers ? await source.arrayBuffer() : source;
  return WebAssembly.compile?.(bytes) ?? bytes;
}
