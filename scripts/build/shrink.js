// Makes the module small, with Binaryen.
import binaryen from 'binaryen';
import { empty, functionsOf } from './functions.js';
import { catchInPlace } from './glue.js';
import { eraseLocations, removePanics } from './panics.js';

/** @typedef {{ wasm: Uint8Array, glue: string }} Built */

/** What rustc enables by default. Binaryen must add nothing newer. */
const FEATURES = [
  'BulkMemory',
  'BulkMemoryOpt',
  'CallIndirectOverlong',
  'Multivalue',
  'MutableGlobals',
  'NontrappingFPToInt',
  'ReferenceTypes',
  'SignExt',
];

const IMPORT_SOURCE = 'ff';

/** wasm-bindgen leaves shims for closure types in the table, though only the glue can call them. */
const CLOSURE_SHIM = /closures::_::invoke::(\w+)/;

/**
 * Each import's name ends in a random hash, which gzip cannot shorten.
 * @param {binaryen.Module} module
 * @param {string} glue
 * @returns {string} The glue for the new names.
 */
function shortenImports(module, glue) {
  const imports = functionsOf(module).filter(({ base }) => base);
  imports.forEach(({ name, module: source, base, params, results }, index) => {
    module.removeFunction(name);
    module.addFunctionImport(name, IMPORT_SOURCE, `_${index}`, params, results);
    glue = glue.replace(`${base}:`, `_${index}:`).replace(`"${source}":`, `${IMPORT_SOURCE}:`);
  });
  return glue;
}

/**
 * @param {Built} built
 * @returns {Built}
 */
export function shrink({ wasm, glue }) {
  const module = binaryen.readBinary(eraseLocations(wasm));
  const features = /** @type {Record<string, any>} */ (binaryen.Features);
  module.setFeatures(FEATURES.map((name) => features[name]).reduce((all, one) => all | one));
  removePanics(module);
  empty(module, (name) => !glue.includes(CLOSURE_SHIM.exec(name)?.[1] ?? ''));
  const shortened = shortenImports(module, glue);

  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  binaryen.setLowMemoryUnused(true);
  binaryen.setZeroFilledMemory(true);
  // Functions that are merged into their one caller compress worse than they do apart.
  binaryen.setOneCallerInlineMaxSize(20);
  // Engines compile each function when it is first called, at a cost that dwarfs a tiny body.
  binaryen.setAlwaysInlineMaxSize(5);
  module.optimize();
  module.optimize();
  module.runPasses(['strip-producers', 'strip-target-features']);
  return { wasm: module.emitBinary(), glue: catchInPlace(shortened) };
}
