// Which file is which: it gives each one entry, however often it is added.

import { digestOf } from './digest.js';
import { isUnderWay } from './entry.js';

/** @import { Entry } from './entry.js' */

/** @param {Entry} entry */
const looksOf = ({ size, path }) => `${size} ${path}`;

const randomName = () => Math.random().toString(36).slice(2, 10);

export class Catalog {
  #list;
  #store;
  #scope;
  #listName = randomName();
  #added = 0;
  /** @type {Promise<any>} Files are read one at a time. */
  #reading = Promise.resolve();
  /** @type {Map<string | undefined, Entry>} */
  #byDigest = new Map();
  /** @type {Map<string, Entry>} The first item with each path and size. */
  #byLooks = new Map();

  /**
   * @param {import('./list.js').List} list
   * @param {import('./store.js').Store} store
   * @param {string} [scope] That of the queues which share its files.
   */
  constructor(list, store, scope = randomName()) {
    this.#list = list;
    this.#store = store;
    this.#scope = scope;
    for (const file of store.load()) {
      /** @type {Entry} */
      const entry = { ...file, state: 'needs-file', kept: store.kept(file) };
      // Two tabs have each added it.
      if (this.#byDigest.has(entry.digest)) {
        store.removeFile(entry);
        continue;
      }
      if (entry.kept.isDone) entry.state = 'done';
      list.entries.set(entry.id, entry);
      this.#show(entry);
    }
  }

  /**
   * @param {File} file
   * @param {any} options
   * @returns {Promise<Entry | undefined>} The entry that now has the file, if it needs one.
   */
  add(file, options) {
    const path = file.webkitRelativePath || file.name || '';
    /** @type {Entry} */
    const entry = {
      id: `${this.#listName}.${this.#added++}`,
      path,
      size: file.size,
      state: 'waiting',
      kept: {},
      options: { ...options, metadata: { relativePath: path, ...options.metadata } },
    };
    this.#list.entries.set(entry.id, entry);
    if (this.#byLooks.has(looksOf(entry))) this.#list.change(entry, { isHidden: true });
    else this.#show(entry);
    return (this.#reading = this.#reading.then(() => this.#recognise(entry, file)));
  }

  /** @param {Entry} entry */
  remove(entry) {
    this.#list.entries.delete(entry.id);
    this.#list.change(entry);
    this.#byDigest.delete(entry.digest);
    if (this.#byLooks.get(looksOf(entry)) === entry) this.#byLooks.delete(looksOf(entry));
    this.#store.removeFile(entry);
    if (this.#list.entries.size > 0) return;
    // An empty queue leaves nothing behind, and starts a new list.
    this.#store.load();
    [this.#listName, this.#added] = [randomName(), 0];
  }

  /** @type {(added: Entry, file: Blob) => Promise<Entry | undefined>} */
  async #recognise(added, file) {
    if (!this.#list.has(added)) return;
    const { options } = added;
    const label = [this.#scope, added.path, Object.entries(options.metadata).sort()];
    // `upload()` says why a file cannot be read.
    const digest = await digestOf(file, label).catch(() => undefined);
    if (!this.#list.has(added)) return;
    // No more is known of an item with no digest, and `upload()` checks any bytes that it continues. A
    // date would not help, since some pickers give a new one each time.
    const like = this.#byLooks.get(looksOf(added));
    const isWanted = like?.state === 'needs-file' && !like.digest;
    const entry = this.#byDigest.get(digest) ?? (isWanted ? like : added);
    if (entry !== added) this.remove(added);
    if (entry.state === 'done' || isUnderWay(entry)) return;
    this.#show(
      Object.assign(entry, { digest, file, options, state: added.state, error: undefined }),
    );
    return entry;
  }

  /** @param {Entry} entry */
  #show(entry) {
    if (entry.digest) this.#byDigest.set(entry.digest, entry);
    if (!this.#byLooks.has(looksOf(entry))) this.#byLooks.set(looksOf(entry), entry);
    // One that comes from the store has no options.
    if (entry.options) this.#store.saveFile(entry);
    this.#list.change(entry, { isHidden: false });
  }
}
