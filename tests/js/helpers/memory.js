import { has } from './environment.js';

const memories = [];

/** Must run before the package is first used. */
export function watchWasmMemory() {
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      const instance = new Instance(...args);
      const memory = Object.values(instance.exports).find((it) => it instanceof WebAssembly.Memory);
      if (memory && isFarFetch(args[0])) memories.push(memory);
      return instance;
    },
  });
}

// Node's own HTTP parser is WebAssembly too. Its imports are not minified.
function isFarFetch(module) {
  return WebAssembly.Module.imports(module).some((imported) => imported.module === 'a');
}

export function wasmInstanceCount() {
  return memories.length;
}

/** Wasm memory never shrinks, so this is also its peak. */
export function wasmBytes() {
  if (memories.length === 0) throw new Error('No WebAssembly instance of the package was seen.');
  return memories[0].buffer.byteLength;
}

export function heapBytes() {
  // Buffers are only counted as free by the collection after the one that frees them.
  globalThis.gc();
  globalThis.gc();
  if (!has('Node')) return performance.memory.usedJSHeapSize;
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
