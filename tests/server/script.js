import { FIELDS } from './presets.js';

/** @import { Reply } from './reply.js' */

/** The replies that one test has asked for. */
export class Script {
  /** @type {Map<string, Reply[]>} */
  #byPath;

  /** @param {Reply[] | Record<string, Reply[]>} replies One list, or a list for each path. */
  constructor(replies = []) {
    this.#byPath = new Map(Object.entries(Array.isArray(replies) ? { '*': replies } : replies));
    for (const list of this.#byPath.values()) {
      if (!Array.isArray(list)) throw new TypeError('a script holds JSON arrays of replies');
      const unknown = list.flatMap(Object.keys).find((field) => !FIELDS.includes(field));
      if (unknown) throw new TypeError(`a reply has no field "${unknown}"`);
    }
  }

  /**
   * The last reply of a list repeats, and a path that has none is echoed.
   * @param {string} path What follows `/play/ID`.
   * @returns {Reply}
   */
  next(path) {
    const list = this.#byPath.get(path) ?? this.#byPath.get('*') ?? [];
    return (list.length > 1 ? list.shift() : list[0]) ?? { echo: true };
  }
}
