export class FarFetchError extends Error {
  /** @param {string | { message?: string }} [details] */
  constructor(details) {
    super(typeof details === 'string' ? details : details?.message);
    // Not the class's own name, which minifiers change.
    this.name = new.target === FarFetchError ? 'FarFetchError' : new.target.name;
    // WebKit gives every error the `line` of its script, and ours means a line of NDJSON.
    Reflect.deleteProperty(this, 'line');
    // Defined and not assigned, so that a key `__proto__` is only a key.
    const properties = typeof details === 'object' ? { ...details } : {};
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(properties));
    if (Object.hasOwn(properties, 'response')) keepFromConsole(this, 'response');
  }
}

/**
 * A server's console prints a response with its whole URL, whose query may hold a key or a signature.
 * It calls no getter.
 * @param {any} error
 * @param {string} key
 */
function keepFromConsole(error, key) {
  let value = error[key];
  Object.defineProperty(error, key, {
    get: () => value,
    set(other) {
      value = other;
    },
  });
}

/**
 * Kept beside the errors, since those of the platform and of the user must stay as they are.
 * @type {WeakMap<object, string>}
 */
const kinds = new WeakMap();

/**
 * @param {any} error
 * @param {string} kind
 */
export function noteKind(error, kind) {
  if (Object(error) === error) kinds.set(error, kind);
}

/** @param {any} error */
export const errorKind = (error) =>
  kinds.get(error) ??
  (error instanceof FarFetchError ? /** @type {any} */ (error).kind : undefined);

/** @param {any} error */
export const isStatusError = (error) =>
  error instanceof FarFetchError && /** @type {any} */ (error).kind === 'status';

/** For a rejection that has been dealt with. */
export const ignore = () => {};
