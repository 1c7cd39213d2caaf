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
    !Object.hasOwn(options, name) &&
    value === objectPrototypeOf(options)?.[name];
  return isPlanted ? undefined : value;
}

/**
 * An object literal of any realm, or an object with no prototype.
 * @param {unknown} value
 */
export function isPlain(value) {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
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
  if (owner === null || isObjectPrototype(owner)) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(owner))
    .filter(([, { enumerable, value }]) => enumerable || typeof value !== 'function')
    .map(([name]) => name);
  return [...optionNames(Object.getPrototypeOf(owner)), ...own];
}

/**
 * That of any realm, such as a frame or a test runner's sandbox.
 * @param {object} owner
 */
const isObjectPrototype = (owner) =>
  Object.getPrototypeOf(owner) === null && Object.hasOwn(owner, 'isPrototypeOf');

/** @type {(owner: object | null) => any} */
const objectPrototypeOf = (owner) =>
  owner === null || isObjectPrototype(owner)
    ? owner
    : objectPrototypeOf(Object.getPrototypeOf(owner));
