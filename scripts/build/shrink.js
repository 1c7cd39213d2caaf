// Makes the module small, with Binaryen.
import binaryen from 'binaryen';

const {
  BulkMemory,
  BulkMemoryOpt,
  CallIndirectOverlong,
  Multivalue,
  MutableGlobals,
  NontrappingFPToInt,
  ReferenceTypes,
  SignExt,
} = /** @type {any} */ (binaryen.Features);

/** @param {Uint8Array} bytes */
export async function shrink(bytes) {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(
    BulkMemory |
      BulkMemoryOpt |
      CallIndirectOverlong |
      Multivalue |
      MutableGlobals |
      NontrappingFPToInt |
      ReferenceTypes |
      SignExt,
  );
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  module.optimize();
  module.runPasses(['strip-producers', 'strip-target-features']);
  return module.emitBinary();
}
