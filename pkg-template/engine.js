// Holds the one WebAssembly instance. Each entry point says how it is loaded.

import * as glue from '#glue';
import { FarFetchError } from './error.js';

let isStarted = false;
/** @type {() => void} */
let load;

/** @param {() => void} loader Calls `start`, or throws. */
export function loadOnFirstUse(loader) {
  load = loader;
}

/** @param {() => BufferSource | WebAssembly.Module} getModule May itself need WebAssembly. */
export function start(getModule) {
  try {
    glue.initSync({ module: getModule() });
  } catch (cause) {
    throw explain(cause);
  }
  glue.setErrorClass(FarFetchError);
  isStarted = true;
}

/** @param {unknown} cause Why WebAssembly would not run. */
export function explain(cause) {
  const remedy =
    typeof WebAssembly === 'undefined'
      ? 'is missing here, as in Lockdown Mode. Exclude the site from it, or load polywasm first.'
      : `would not start. A Content-Security-Policy needs 'wasm-unsafe-eval' in script-src. ${cause}`;
  return new Error(`far-fetch-wasm needs WebAssembly, which ${remedy}`, { cause });
}

export function engine() {
  if (!isStarted) load();
  return glue;
}
