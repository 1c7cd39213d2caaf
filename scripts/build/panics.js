// A panic on this target prints nothing and traps, so all that composes its message is dead weight.
// Stable Rust has no switch that leaves it out.
import binaryen from 'binaryen';
import { empty, functionsOf } from './functions.js';

const PANICS =
  /panicking::|::panic_|rust_oom|handle_alloc_error|capacity_overflow|(unwrap|assert)_failed/;

/** A message's arguments are called through the table, which keeps them alive. */
const FORMATTERS = /::fmt::(Display|Debug)>::fmt/;

/** Where a formatter's text would go. Once none of these is left, no formatter can run. */
const WRITERS = /::fmt::(write|format|Write)/;

/** @param {binaryen.Module} module */
export function removePanics(module) {
  empty(module, (name) => PANICS.test(name));
  module.runPasses(['remove-unused-module-elements']);
  if (!functionsOf(module).some(({ name }) => WRITERS.test(name))) {
    empty(module, (name) => FORMATTERS.test(name));
  }
}

/**
 * Zeroes the file names that panics would quote, and the records that point into them.
 * @param {Uint8Array} wasm
 */
export function eraseLocations(wasm) {
  // Binaryen's types lag behind its API for segments.
  const module = /** @type {any} */ (binaryen.readBinary(wasm));
  const erased = Buffer.from(wasm);
  const segments = Array.from({ length: module.getNumDataSegments() }, (_, index) => {
    const { offset, data } = module.getDataSegmentInfo(module.getDataSegmentByIndex(index));
    const start = erased.lastIndexOf(new Uint8Array(data));
    return { address: offset, bytes: erased.subarray(start, start + data.byteLength) };
  });
  module.dispose();

  /** @type {(address: number, length: number) => Buffer | undefined} */
  const fileNameAt = (address, length) =>
    segments
      .filter((segment) => address >= segment.address)
      .map(({ address: base, bytes }) =>
        bytes.subarray(address - base, address - base + length + 1),
      )
      .find((text) => text.length === length + 1 && /^[ -~]+\.rs\0$/.test(text.toString('latin1')));

  // A `Location` is four words: the name's address and length, the line and the column.
  const dead = [];
  for (const { bytes } of segments) {
    for (let at = 0; at + 16 <= bytes.length; at += 4) {
      const name = fileNameAt(bytes.readUInt32LE(at), bytes.readUInt32LE(at + 4));
      if (name) dead.push(name, bytes.subarray(at, at + 16));
    }
  }
  for (const range of dead) range.fill(0);
  return erased;
}
