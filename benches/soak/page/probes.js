// Watches the page for what the library holds. Must be imported before its first call.

/** @type {WebAssembly.Instance[]} */
const instances = [];
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, imports]) {
    const instance = new Instance(module, imports);
    // The inlined module's decoder has no imports.
    if (imports) instances.push(instance);
    return instance;
  },
});

/** @type {Set<unknown>} */
const timers = new Set();
const { setTimeout: startTimer, clearTimeout: stopTimer } = globalThis;
Object.assign(globalThis, {
  /** @type {(handler: Function, delay?: number, ...rest: unknown[]) => unknown} */
  setTimeout(handler, delay, ...rest) {
    const timer = startTimer(() => {
      timers.delete(timer);
      handler(...rest);
    }, delay);
    timers.add(timer);
    return timer;
  },
  /** @param {number} timer */
  clearTimeout(timer) {
    timers.delete(timer);
    stopTimer(timer);
  },
});

/**
 * A wait that is not counted among the timers.
 * @param {number} duration
 */
export const sleep = (duration) => new Promise((resolve) => startTimer(resolve, duration));

/** @type {string[]} */
export const faults = [];
addEventListener('error', ({ message }) => faults.push(`Uncaught: ${message}`));
addEventListener('unhandledrejection', ({ reason }) => faults.push(`Unhandled: ${reason}`));

export const takeFaults = () => faults.splice(0);

/** Callers pick by type, since the names may be minified. */
function wasmExports() {
  if (instances.length !== 1) throw new Error(`Saw ${instances.length} wasm instances, not one.`);
  return Object.values(instances[0].exports);
}

/** Wasm memory never shrinks, so this is also its peak. */
export function wasmBytes() {
  const memory = wasmExports().find((value) => value instanceof WebAssembly.Memory);
  if (!memory) throw new Error('The module exports no memory.');
  return memory.buffer.byteLength;
}

function heldReferences() {
  const entries = wasmExports()
    .filter((value) => value instanceof WebAssembly.Table)
    .map((table) => Array.from({ length: table.length }, (_, index) => table.get(index)))
    // wasm-bindgen keeps the constants in its externref table; a table of functions has none.
    .find((table) => table.includes(true));
  if (!entries) throw new Error('The module exports no externref table.');
  // A freed slot holds null, so one that holds `undefined` is taken.
  return entries.filter((entry) => entry !== null).length;
}

export const readProbes = () => ({
  wasm: wasmBytes(),
  references: heldReferences(),
  timers: timers.size,
  records: localStorage.length,
});
