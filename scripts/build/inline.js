// Writes the module as ASCII text for the default entry.
//
// Base64 cuts across bytes, which hides their repeats from gzip and costs a third more. Here each
// byte always has the same spelling: one character if it is common, else an escape and one more.
// A character's code counts from "(", and `table` maps a spelling's number back to its byte.
import binaryen from 'binaryen';

const FIRST = '('.charCodeAt(0);
const CODES = '~'.charCodeAt(0) - FIRST + 1;
const ESCAPES = 3;
const PAGE_SIZE = 65536;

/** Left out, as they would need quoting in a string or could end an inline script. */
const AVOIDED = /[\\`<]/;

/** @param {number} number */
function spell(number) {
  const last = String.fromCharCode(FIRST + (number % CODES));
  return number < CODES ? last : String.fromCharCode(FIRST + Math.floor(number / CODES) - 1) + last;
}

/**
 * A module that turns the text in its memory into bytes, in place, and returns their count. The same
 * loop in JavaScript runs once, and so mostly in the interpreter: it takes several times as long.
 * The text comes first and the table after it, because polywasm ignores the offset of a byte array.
 * @param {number[]} table
 * @param {number} length Of the text.
 */
function decoderFor(table, length) {
  const module = binaryen.parseText(`(module
    (memory (export "memory") ${Math.ceil((length + table.length) / PAGE_SIZE)})
    (data (i32.const ${length}) "${Buffer.from(table).toString('hex').replace(/../g, '\\$&')}")
    (func (export "decode") (result i32) (local $from i32) (local $to i32) (local $number i32)
      (loop $next
        (local.set $number (i32.sub (i32.load8_u (local.get $from)) (i32.const ${FIRST})))
        (if (i32.lt_u (local.get $number) (i32.const ${ESCAPES}))
          (then
            (local.set $from (i32.add (local.get $from) (i32.const 1)))
            (local.set $number
              (i32.add
                (i32.mul (i32.add (local.get $number) (i32.const 1)) (i32.const ${CODES}))
                (i32.sub (i32.load8_u (local.get $from)) (i32.const ${FIRST}))))))
        (i32.store8 (local.get $to) (i32.load8_u offset=${length} (local.get $number)))
        (local.set $to (i32.add (local.get $to) (i32.const 1)))
        (local.set $from (i32.add (local.get $from) (i32.const 1)))
        (br_if $next (i32.lt_u (local.get $from) (i32.const ${length}))))
      (local.get $to)))`);
  return module.emitBinary();
}

/**
 * The source of the module `#wasm-text`.
 * @param {Uint8Array} wasm
 */
export function inlineModule(wasm) {
  const counts = new Uint32Array(256);
  for (const byte of wasm) counts[byte]++;
  const commonFirst = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);

  const table = Array.from({ length: ESCAPES }, () => 0);
  /** @type {string[]} */
  const spellings = [];
  for (const byte of commonFirst) {
    while (AVOIDED.test(spell(table.length))) table.push(0);
    spellings[byte] = spell(table.length);
    table.push(byte);
  }
  const text = Array.from(wasm, (byte) => spellings[byte]).join('');
  const values = { text, decoder: [...decoderFor(table, text.length)] };
  return `export default ${JSON.stringify(values)};`;
}
