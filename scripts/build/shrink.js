// Makes the module small, with Binaryen.
import binaryen from 'binaryen';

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

/** A panic on this target prints nothing and traps, so composing its message is dead weight. */
const PANICS =
  /panicking::|::panic_|rust_oom|handle_alloc_error|capacity_overflow|(unwrap|assert)_failed/;

/** wasm-bindgen leaves shims for closure types in the table, though only the glue can call them. */
const CLOSURE_SHIM = /closures::_::invoke::(\w+)/;

/**
 * @param {binaryen.Module} module
 * @param {string} glue
 */
function emptyDeadFunctions(module, glue) {
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const reference = module.getFunctionByIndex(index);
    const { name } = binaryen.getFunctionInfo(reference);
    const shim = CLOSURE_SHIM.exec(name)?.[1];
    if (PANICS.test(name) || (shim && !glue.includes(shim))) {
      /** @type {any} */ (binaryen).Function.setBody(reference, module.unreachable());
    }
  }
}

/**
 * Each import's name ends in a random hash, which gzip cannot shorten. A count of the same length
 * keeps the module's layout as it is.
 * @param {Built} built
 * @returns {Built}
 */
function renumberImports({ wasm, glue }) {
  let binary = Buffer.from(wasm).toString('latin1');
  [...glue.matchAll(/__wbg_\w+_([\da-f]{16}):/g)].forEach(([, hash], index) => {
    const number = String(index).padStart(hash.length, '0');
    binary = binary.replaceAll(hash, number);
    glue = glue.replaceAll(hash, number);
  });
  return { wasm: Buffer.from(binary, 'latin1'), glue };
}

/** @param {Built} built */
export function shrink({ wasm, glue }) {
  const module = binaryen.readBinary(wasm);
  const features = /** @type {Record<string, any>} */ (binaryen.Features);
  module.setFeatures(FEATURES.map((name) => features[name]).reduce((all, one) => all | one));
  emptyDeadFunctions(module, glue);

  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  binaryen.setLowMemoryUnused(true);
  binaryen.setZeroFilledMemory(true);
  // Functions that are merged into their one caller compress worse than they do apart.
  binaryen.setOneCallerInlineMaxSize(20);
  module.optimize();
  module.optimize();
  module.runPasses(['strip-producers', 'strip-target-features']);
  return renumberImports({ wasm: module.emitBinary(), glue });
}
