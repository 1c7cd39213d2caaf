export class FarFetchError extends Error {
  /** @param {string | { message?: string }} [details] */
  constructor(details) {
    super(typeof details === 'string' ? details : details?.message);
    // Not the class's own name, which minifiers change.
    this.name = new.target === FarFetchError ? 'FarFetchError' : new.target.name;
    if (typeof details === 'object') Object.assign(this, details);
  }
}
