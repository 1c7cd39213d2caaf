// Refuses what a queue cannot use, by name.

/** They continue one upload, so the queue keeps them for each file. */
const OWN_OPTIONS = ['uploadURL', 'uploadId', 'key'];

/** @type {(isRight: unknown, name: string, expected: string) => void} */
export function check(isRight, name, expected) {
  if (!isRight) throw new TypeError(`\`${name}\` must be ${expected}`);
}

/** @type {(object: any, ...names: string[]) => boolean} */
export const hasMethods = (object, ...names) =>
  names.every((name) => typeof object?.[name] === 'function');

/**
 * A string or a `URL` as text, and else nothing.
 * @param {any} url
 * @returns {string | undefined}
 */
export const urlText = (url) => (typeof url === 'string' ? url : url?.href);

/**
 * A copy, so that a later change to the caller's object does not reach a file that waits.
 * @param {any} options
 * @param {string} name
 * @returns {any}
 */
export function readOptions(options, name) {
  options ??= {};
  check(typeof options === 'object' && !Array.isArray(options), name, 'an object');
  const copy = { __proto__: null, ...options };
  for (const own of OWN_OPTIONS) check(!copy[own], own, 'left to the queue');
  check(typeof (copy.metadata ?? {}) === 'object', 'metadata', 'an object');
  return copy;
}

/**
 * @param {any} files
 * @returns {File[]}
 */
export function readFiles(files) {
  const list = files && files[Symbol.iterator] ? [...files] : [files];
  const areFiles = list.every((file) => hasMethods(file, 'slice') && file.size >= 0);
  check(areFiles, 'files', 'a File, a Blob or a list of them');
  return list;
}
