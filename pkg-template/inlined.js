// Turns the text that scripts/build/inline.js wrote back into the module.

import { codes, escapes, first, length, table, text } from '#wasm-text';

export function inlinedModule() {
  // Bytes are read faster than a string's characters while the loop is still being interpreted.
  const bytes = new Uint8Array(text.length);
  // `encode()` takes twice as long.
  new TextEncoder().encodeInto(text, bytes);
  const byteOf = new Uint8Array(table);
  for (let from = 0, to = 0; to < length; to++) {
    const number = bytes[from++] - first;
    bytes[to] = byteOf[number < escapes ? (number + 1) * codes + bytes[from++] - first : number];
  }
  return bytes.subarray(0, length);
}
