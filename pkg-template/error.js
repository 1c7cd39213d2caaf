export class FarFetchError extends Error {
  /** @param {string | { message?: string }} [details] */
  constructor(details) {
    super(typeof details === 'string' ? details : details?.message);
    // Not the class's own name, which minifiers change.
    this.name = new.target === FarFetchError ? 'FarFetchError' : new.target.name;
    // Defined and not assigned, so that a key `__proto__` is only a key.
    const properties = typeof details === 'object' ? { ...details } : {};
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(properties));
  }
}
