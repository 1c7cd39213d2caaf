// Makes the module small, with Binaryen.
import binaryen from 'binaryen';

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

/** @param {binaryen.Module} module */
function trapAtOnce(module) {
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const reference = module.getFunctionByIndex(index);
    if (PANICS.test(binaryen.getFunctionInfo(reference).name)) {
      /** @type {any} */ (binaryen).Function.setBody(reference, module.unreachable());
    }
  }
}

/** @param {Uint8Array} wasm */
export function shrink(wasm) {
  const module = binaryen.readBinary(wasm);
  const features = /** @type {Record<string, any>} */ (binaryen.Features);
  module.setFeatures(FEATURES.reduce((all, name) => all | features[name], 0));
  trapAtOnce(module);

  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  binaryen.setLowMemoryUnused(true);
  binaryen.setZeroFilledMemory(true);
  // Functions that are merged into their one caller compress worse than they do apart.
  binaryen.setOneCallerInlineMaxSize(20);
  module.optimize();
  module.optimize();
  module.runPasses(['strip-producers', 'strip-target-features']);
  return module.emitBinary();
}
