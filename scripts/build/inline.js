// Writes the module as ASCII text for the default entry.
//
// Base64 cuts across bytes, which hides their repeats from gzip and costs a third more. Here each
// byte always has the same spelling: one character if it is common, else an escape and one more.
// The commonest pairs of bytes have a character too, which keeps an app under Vite's limit for a chunk.
// A character's code counts from the space, and `table` maps a spelling's number back to its unit: a
// byte, plus 256 times one more than the byte after it if that is its pair.

const FIRST = ' '.charCodeAt(0);
const CODES = '~'.charCodeAt(0) - FIRST + 1;
const ESCAPES = 2;
const PAIRS = 4;

/** Left out, as they would need quoting in a string or could end an inline script. */
const AVOIDED = /[\\`'"$<]/;

/** @param {number} number */
function spell(number) {
  const last = String.fromCharCode(FIRST + (number % CODES));
  return number < CODES ? last : String.fromCharCode(FIRST + Math.floor(number / CODES) - 1) + last;
}

/** @param {number[]} units */
function commonFirst(units) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const unit of units) counts.set(unit, (counts.get(unit) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).map(([unit]) => unit);
}

/** @param {Uint8Array} wasm */
function unitsOf(wasm) {
  const pairs = Array.from(wasm.subarray(1), (next, index) => wasm[index] + 256 * (next + 1));
  const common = commonFirst(pairs).slice(0, PAIRS);
  const units = [];
  for (let index = 0; index < wasm.length; index++) {
    units.push(common.includes(pairs[index]) ? pairs[index++] : wasm[index]);
  }
  return units;
}

/**
 * The source of the module `#wasm-text`.
 * @param {Uint8Array} wasm
 */
export function inlineModule(wasm) {
  const units = unitsOf(wasm);
  const table = Array.from({ length: ESCAPES }, () => 0);
  /** @type {string[]} */
  const spellings = [];
  for (const unit of commonFirst(units)) {
    while (AVOIDED.test(spell(table.length))) table.push(0);
    spellings[unit] = spell(table.length);
    table.push(unit);
  }
  const text = units.map((unit) => spellings[unit]).join('');
  const values = { text, table, length: wasm.length, first: FIRST, codes: CODES, escapes: ESCAPES };
  return Object.entries(values)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join('\n');
}
