/**
 * An option may be inherited, but not from `Object.prototype`, where any faulty script can put one.
 * @param {any} options
 * @param {string} name
 * @returns {any}
 */
export function optionOf(options, name) {
  const value = options?.[name];
  const isPlanted =
    value !== undefined &&
    value === /** @type {any} */ (Object.prototype)[name] &&
    !Object.hasOwn(options, name);
  return isPlanted ? undefined : value;
}
