export * from './index.js';
export { default } from './index.js';

/** The `.wasm` file: its address, a response that carries it, its bytes, or the compiled module. */
export type InitSource =
  string | URL | Request | Response | BufferSource | (WebAssembly.Module & object);

/**
 * Loads the WebAssembly module; await it before the first call. Without `source` it loads
 * `far-fetch.wasm` from beside this file. Concurrent and repeated calls make one instance, and a
 * failed one may be tried again.
 */
export function init(source?: InitSource | PromiseLike<InitSource>): Promise<void>;
