// The entries of a queue in their order, and those who follow them.

import { isActive, itemOf } from './entry.js';

/** @import { QueueProgress, UploadItem } from '../uploads.js' */
/** @import { Entry } from './entry.js' */

/** Each notice costs a page time for every item, so a longer list gives them further apart. */
const ITEMS_PER_MILLISECOND = 50;

/** @typedef {(items: readonly UploadItem[]) => void} Listener */

export class List {
  /** @type {Map<string, Entry>} */
  entries = new Map();
  /** @type {Set<Entry>} */
  #busy = new Set();
  /** @type {Set<() => void>} */
  #listeners = new Set();
  /** @type {(() => void)[]} */
  #waiters = [];
  /** @type {{ items: readonly UploadItem[], progress: QueueProgress } | undefined} */
  #view;
  #isNoticeDue = false;

  /** It is made when it is read, and stays the same until something changes. */
  get view() {
    if (this.#view) return this.#view;
    const items = [...this.entries.values()].filter(({ isHidden }) => !isHidden).map(itemOf);
    const loaded = items.reduce((sum, item) => sum + item.loaded, 0);
    const total = items.reduce((sum, item) => sum + item.size, 0);
    const isDone = items.length > 0 && items.every((item) => item.state === 'done');
    const percent = isDone ? 100 : (loaded / total) * 100 || 0;
    const progress = Object.freeze({ loaded, total, percent });
    return (this.#view = { items: Object.freeze(items), progress });
  }

  /** @param {Entry} entry */
  has(entry) {
    return this.entries.has(entry.id);
  }

  /**
   * @param {Entry} entry
   * @param {Partial<Entry>} [changes]
   */
  change(entry, changes) {
    Object.assign(entry, changes, { item: undefined });
    if (this.has(entry) && (isActive(entry) || entry.call)) this.#busy.add(entry);
    else this.#busy.delete(entry);
    this.#view = undefined;
    const delay = this.#busy.size && Math.floor(this.entries.size / ITEMS_PER_MILLISECOND);
    if (delay === 0) Promise.resolve().then(this.#notify);
    else if (!this.#isNoticeDue) setTimeout(this.#notify, delay);
    this.#isNoticeDue = true;
  }

  /** @param {Listener} listener */
  subscribe(listener) {
    const tell = () => listener(this.view.items);
    tell();
    this.#listeners.add(tell);
    return () => void this.#listeners.delete(tell);
  }

  /** @returns {Promise<void>} */
  settled() {
    return new Promise((resolve) => {
      if (this.#busy.size > 0 || this.#isNoticeDue) this.#waiters.push(resolve);
      else resolve();
    });
  }

  #notify = () => {
    if (!this.#isNoticeDue) return;
    this.#isNoticeDue = false;
    for (const tell of this.#listeners) {
      try {
        tell();
      } catch (error) {
        console.error(error);
      }
    }
    if (this.#busy.size === 0) for (const resolve of this.#waiters.splice(0)) resolve();
  };
}
