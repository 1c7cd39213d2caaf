// What a queue keeps, in a storage that cannot list its keys and that other tabs write to.
//
// Each queue numbers its files in a list of its own, with one record each. The index has the length of
// every list, and is the only record that tabs contend for. What the server has of a file is stored
// under its digest, where any tab finds it.

/** @import { Entry, Kept } from './entry.js' */

const VERSION = 1;

/** How long another tab may take to see a write. */
export const PROPAGATION = 1000;

/** A longer list is damaged. */
const LONGEST_LIST = 1e6;

/** A server may sign the address that it gives. */
const SIGNED = /[?&][^=&]*(sig|token|jwt)[^=&]*=/i;

/** @type {Record<string, string>} */
const KEPT = {
  uploadURL: 'string',
  uploadId: 'string',
  key: 'string',
  confirmed: 'number',
  isDone: 'boolean',
};

/** @param {Pick<Entry, 'id' | 'digest'>} entry */
export const keptKey = ({ id, digest }) => `@${digest ?? id}`;

export class Store {
  #storage;
  #prefix;

  /**
   * @param {import('../uploads.js').QueueStorage | undefined} storage
   * @param {string} name
   */
  constructor(storage, name) {
    this.#storage = storage;
    this.#prefix = `far-fetch${JSON.stringify(name)}`;
  }

  /** @returns {Generator<Pick<Entry, 'id' | 'path' | 'size' | 'date' | 'digest'>>} */
  *files() {
    for (const [list, length] of Object.entries(this.#index())) {
      let isEmpty = true;
      for (let number = 0; number < length && length <= LONGEST_LIST; number++) {
        const id = `${list}.${number}`;
        const { path, size, date, digest } = this.#read(id);
        if (typeof path !== 'string' || !(size >= 0)) continue;
        isEmpty = false;
        yield { id, path, size, date, digest };
      }
      if (isEmpty) this.#setLength(list, undefined);
    }
  }

  /** Drops the lists that have no file left. */
  sweep() {
    Array.from(this.files());
  }

  /**
   * @param {Pick<Entry, 'id' | 'digest'>} entry
   * @returns {Kept}
   */
  kept(entry) {
    const fields = Object.entries(this.#read(keptKey(entry)));
    return Object.fromEntries(fields.filter(([name, value]) => typeof value === KEPT[name]));
  }

  /** @param {Entry} entry */
  saveFile({ id, path, size, date, digest }) {
    this.#write(id, { path, size, date, digest });
    const [list, number] = id.split('.');
    // Two tabs that write the index at once keep only one change, so each looks again.
    const enter = () => {
      if (this.#index()[list] > +number || !this.#read(id).version) return;
      if (this.#setLength(list, +number - (+number % 100) + 100)) setTimeout(enter, PROPAGATION);
    };
    enter();
  }

  /** @param {Entry} entry */
  saveKept(entry) {
    const { id, kept } = entry;
    // Another tab may have dropped it from its own list.
    if (!this.#read(id).version) this.saveFile(entry);
    const isSigned = SIGNED.test(kept.uploadURL ?? '');
    this.#write(keptKey(entry), isSigned ? { isDone: kept.isDone } : kept);
  }

  /** @param {{ id: string }} entry */
  removeFile({ id }) {
    this.#write(id);
  }

  /** @param {Entry} entry */
  removeKept(entry) {
    this.#write(keptKey(entry));
  }

  /** @returns {Record<string, number>} */
  #index() {
    return { ...this.#read('').lists };
  }

  /** @type {(list: string, length: number | undefined) => boolean} */
  #setLength(list, length) {
    const lists = { ...this.#index(), [list]: length };
    return this.#write('', Object.values(lists).some(Boolean) ? { lists } : undefined);
  }

  /**
   * What is missing, damaged or out of reach is empty.
   * @param {string} key
   * @returns {Record<string, any>}
   */
  #read(key) {
    try {
      const record = JSON.parse(this.#storage?.getItem(this.#prefix + key) ?? '{}');
      return record.version === VERSION ? record : {};
    } catch {
      return {};
    }
  }

  /**
   * @param {string} key
   * @param {object} [record] Without one, it is removed.
   * @returns Whether the storage took it.
   */
  #write(key, record) {
    try {
      const name = this.#prefix + key;
      if (record) this.#storage?.setItem(name, JSON.stringify({ version: VERSION, ...record }));
      else this.#storage?.removeItem(name);
      return true;
    } catch {
      return false;
    }
  }
}
