// The methods of a queue, and which file goes next.

import { check, hasMethods, readFiles, readOptions, urlText } from './arguments.js';
import { Catalog } from './catalog.js';
import { isActive } from './entry.js';
import { List } from './list.js';
import { lock } from './locks.js';
import { Sender } from './sender.js';
import { Store } from './store.js';

/** @import { Entry } from './entry.js' */

export class UploadQueue {
  #list = new List();
  #store;
  #catalog;
  #sender;
  #options;
  #freeSlots;
  /** @type {Set<Entry>} */
  #next = new Set();

  /**
   * @param {any} client
   * @param {any} target
   * @param {unknown} [options]
   */
  constructor(client, target, options) {
    check(hasMethods(client, 'upload'), 'client', 'a FarFetch');
    const url = urlText(target) || urlText(target?.sign);
    check(url || hasMethods(target, 'sign'), 'target', 'a tus endpoint or { sign }');
    if (!urlText(target)) target = { sign: target.sign, ...readOptions(target, 'target') };
    const { storage, name = url ?? '', parallel = 3, ...rest } = readOptions(options, 'options');
    const isStorage = !storage || hasMethods(storage, 'getItem', 'setItem', 'removeItem');
    check(isStorage, 'storage', 'like localStorage');
    check(typeof name === 'string', 'name', 'a string');
    check(parallel >= 1 && Math.floor(parallel) === parallel, 'parallel', 'a whole number from 1');

    // The query of a URL may hold a token.
    this.#store = new Store(storage, name === url ? name.split('?')[0] : name);
    this.#sender = new Sender(client, target, this.#list, this.#store);
    this.#catalog = new Catalog(this.#list, this.#store, storage ? name : undefined);
    this.#options = rest;
    this.#freeSlots = parallel;
    this.#sender.isServerKnown = this.#select().some(({ kept }) => kept.confirmed !== undefined);
  }

  /** Vue then puts no Proxy around it, which could not reach its private fields. */
  get [Symbol.toStringTag]() {
    return 'UploadQueue';
  }

  get items() {
    return this.#list.view.items;
  }

  get progress() {
    return this.#list.view.progress;
  }

  /** @param {import('./list.js').Listener} listener */
  subscribe = (listener) => {
    check(typeof listener === 'function', 'listener', 'a function');
    return this.#list.subscribe(listener);
  };

  settled() {
    return this.#list.settled();
  }

  /**
   * @param {unknown} files
   * @param {unknown} [options]
   */
  add(files, options) {
    const own = readOptions(options, 'options');
    const metadata = { ...this.#options.metadata, ...own.metadata };
    for (const file of readFiles(files)) {
      const adding = this.#catalog.add(file, { ...this.#options, ...own, metadata });
      void adding.then((entry) => entry && this.#offer(entry));
    }
  }

  /** @param {unknown} [id] */
  pause(id) {
    for (const entry of this.#select(id).filter(isActive)) {
      this.#sender.stop(entry);
      this.#list.change(entry, { state: 'paused' });
    }
  }

  /** @param {unknown} [id] */
  resume(id) {
    for (const entry of this.#select(id)) {
      if (entry.state !== 'paused' && entry.state !== 'failed') continue;
      this.#list.change(entry, { state: 'waiting', error: undefined });
      this.#offer(entry);
    }
  }

  /** @param {unknown} [id] */
  cancel(id) {
    const deletions = this.#select(id).map((entry) => this.#discard(entry));
    return Promise.all(deletions).then((areGone) => areGone.every(Boolean));
  }

  clear() {
    for (const entry of this.#select()) if (entry.state === 'done') void this.#discard(entry);
  }

  /** @param {unknown} [id] */
  #select(id) {
    if (id === undefined) return [...this.#list.entries.values()];
    check(typeof id === 'string', 'id', "an item's id");
    const entry = this.#list.entries.get(/** @type {string} */ (id));
    return entry ? [entry] : [];
  }

  /** @param {Entry} entry */
  #offer(entry) {
    if (entry.file && entry.state === 'waiting' && !entry.turn) this.#next.add(entry);
    for (const next of this.#next) {
      if (this.#freeSlots === 0) break;
      this.#next.delete(next);
      if (next.state === 'waiting') next.turn = this.#takeTurn(next);
    }
  }

  /**
   * A file that another tab is sending goes to the back, and may be done by its next turn.
   * @param {Entry} entry
   */
  async #takeTurn(entry) {
    this.#freeSlots--;
    const release = await lock(entry);
    if (release && entry.state === 'waiting') {
      if (this.#refresh(entry).isDone) this.#list.change(entry, { state: 'done', file: undefined });
      else await this.#sender.send(entry);
    }
    release?.();
    this.#freeSlots++;
    entry.turn = undefined;
    this.#offer(entry);
  }

  /**
   * @param {Entry} entry
   * @returns Whether the server is left with nothing unfinished.
   */
  async #discard(entry) {
    const { call, turn, options = this.#options } = entry;
    entry.state = 'paused';
    call?.abort();
    this.#catalog.remove(entry);
    const { isDone, uploadURL, uploadId } = this.#refresh(entry);
    if (isDone || !(uploadURL || uploadId)) {
      this.#store.removeKept(entry);
      return true;
    }
    await turn;
    const release = await lock(entry);
    if (!release) return false;
    const kept = this.#refresh(entry);
    this.#store.removeKept(entry);
    release();
    return Boolean(kept.isDone) || this.#sender.delete(kept, options);
  }

  /**
   * Takes in what other tabs have done with the file.
   * @param {Entry} entry
   */
  #refresh(entry) {
    return (entry.kept = { ...entry.kept, ...this.#store.kept(entry) });
  }
}
