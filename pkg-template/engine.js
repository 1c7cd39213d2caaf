// Holds the WebAssembly instance. Each entry point says how it is loaded.

import createGlue from '#glue';

/**
 * @typedef {object} Engine
 * @property {import('#glue').Glue} glue
 * @property {Set<{ wake(): void }>} jobs Those that are in flight.
 * @property {{ cause: unknown }} [crash] What was thrown through its frames, which ends its use.
 */

/** @type {Engine | undefined} */
let current;
/** @type {() => void} */
let load;

/** @param {() => void} loader Calls `start`, or throws. */
export function loadOnFirstUse(loader) {
  load = loader;
}

/** @param {() => BufferSource | WebAssembly.Module} getModule */
export function start(getModule) {
  const glue = createGlue();
  try {
    glue.initSync({ module: getModule() });
  } catch (cause) {
    throw explain(cause);
  }
  current = { glue, jobs: new Set() };
  load = () => start(getModule);
}

/** @param {unknown} cause Why WebAssembly would not run. */
export function explain(cause) {
  const remedy =
    typeof WebAssembly === 'undefined'
      ? 'is missing here, as in Lockdown Mode. Exclude the site from it, or load polywasm first.'
      : `would not start. A Content-Security-Policy needs 'wasm-unsafe-eval' in script-src. ${cause}`;
  return new Error(`far-fetch-wasm needs WebAssembly, which ${remedy}`, { cause });
}

/** After a crash, such as a stack overflow, its memory cannot be trusted and a new one starts. */
export function engine() {
  if (!current || current.crash) load();
  return /** @type {Engine} */ (current);
}
