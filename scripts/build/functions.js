// A module's functions, by the names that the linker gave them.
import binaryen from 'binaryen';

/** @param {binaryen.Module} module */
export const functionsOf = (module) =>
  Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)),
  );

/**
 * Makes a trap the whole body of each function that nothing can need.
 * @param {binaryen.Module} module
 * @param {(name: string) => boolean} isDead
 */
export function empty(module, isDead) {
  for (const { name } of functionsOf(module).filter(({ name }) => isDead(name))) {
    /** @type {any} */ (binaryen).Function.setBody(module.getFunction(name), module.unreachable());
  }
}
