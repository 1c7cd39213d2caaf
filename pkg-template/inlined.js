// Turns the text that scripts/build/inline.js wrote back into the module.

import { codes, escapes, first, length, table, text } from '#wasm-text';

export function inlinedModule() {
  // Bytes are read faster than a string's characters while the loop is still being interpreted.
  const characters = new Uint8Array(text.length);
  // `encode()` takes twice as long.
  new TextEncoder().encodeInto(text, characters);
  const [unitOf, bytes] = [new Int32Array(table), new Uint8Array(length)];
  for (let from = 0, to = 0; to < length;) {
    const code = characters[from++] - first;
    const unit = unitOf[code < escapes ? (code + 1) * codes + characters[from++] - first : code];
    bytes[to++] = unit;
    if (unit > 255) bytes[to++] = (unit >> 8) - 1;
  }
  return bytes;
}
