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

/**
 * The options as an object literal, with those that they inherit, as `fetch` would find them.
 * @param {any} options
 * @returns {any}
 */
export function withInherited(options) {
  if (Object.getPrototypeOf(options) === Object.prototype) return options;
  return Object.fromEntries(optionNames(options).map((name) => [name, options[name]]));
}

/**
 * The methods of a class are no options, but its getters are.
 * @param {object | null} owner
 * @returns {string[]}
 */
function optionNames(owner) {
  if (owner === null || owner === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(owner))
    .filter(([, { enumerable, value }]) => enumerable || typeof value !== 'function')
    .map(([name]) => name)
    .filter((name) => name !== '__proto__');
  return [...optionNames(Object.getPrototypeOf(owner)), ...own];
}
