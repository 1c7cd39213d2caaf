// Writes the module as ASCII text for the default entry.
//
// Base64 cuts across bytes, which hides their repeats from gzip and costs a third more. Here each
// byte always has the same spelling: one character if it is common, else an escape and one more.
// A character's code counts from the space, and `table` maps a spelling's number back to its byte.

const FIRST = ' '.charCodeAt(0);
const CODES = '~'.charCodeAt(0) - FIRST + 1;
const ESCAPES = 2;

/** Left out, as they would need quoting in a string or could end an inline script. */
const AVOIDED = /[\\`'"$<]/;

/** @param {number} number */
function spell(number) {
  const last = String.fromCharCode(FIRST + (number % CODES));
  return number < CODES ? last : String.fromCharCode(FIRST + Math.floor(number / CODES) - 1) + last;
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
  const values = { text, table, length: wasm.length, first: FIRST, codes: CODES, escapes: ESCAPES };
  return Object.entries(values)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join('\n');
}
