/** @param {number} value */
function scramble(value) {
  for (let pass = 0; pass < 3; pass++) value = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
  return value >>> 0;
}

/**
 * A call's own source of whole numbers below a limit, so that its choices do not depend on the
 * order in which calls finish.
 * @param {number} seed
 * @param {number} id
 */
export function randomFor(seed, id) {
  let state = scramble(scramble(seed) + id);
  return (/** @type {number} */ limit) => Math.floor((scramble(++state) / 2 ** 32) * limit);
}
