// Spares most JSON bodies the search for files and other values that JSON loses. From WebAssembly,
// a look at each value would take many times as long as writing the JSON.

const DEEPEST = 32;
const { toString } = Object.prototype;

/**
 * Whether JSON meets only primitives, ordinary objects and arrays without holes in `value`. A cycle
 * is too deep.
 * @param {any} value
 * @returns {boolean}
 */
export function isAllPlain(value, depth = 0) {
  if (typeof value !== 'object' || value === null || value instanceof Date) return true;
  const written = typeof value.toJSON === 'function' ? value.toJSON() : value;
  if (typeof written !== 'object' || written === null) return true;
  if (depth > DEEPEST) return false;
  if (Array.isArray(written)) {
    for (let index = 0; index < written.length; index++) {
      if (!(index in written && isAllPlain(written[index], depth + 1))) return false;
    }
    return true;
  }
  const isLiteral = Object.getPrototypeOf(written) === Object.prototype;
  if (!isLiteral && toString.call(written) !== '[object Object]') return false;
  for (const key in written) if (!isAllPlain(written[key], depth + 1)) return false;
  return true;
}
