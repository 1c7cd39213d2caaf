// Sends a queue's files by `upload()`, and keeps what continues each.

import { urlText } from './arguments.js';
import { isUnderWay } from './entry.js';

/** @import { Entry, Kept } from './entry.js' */
/** @import { List } from './list.js' */
/** @import { Store } from './store.js' */

/** @typedef {Record<string, (value: any) => void>} Hooks */

// An abort can lose the address of a tus upload, or the only proof that it is complete. So that a file
// is not stored twice, one that is near its end is stopped when that is safe, or soon.
const NEAR_THE_END = 2 ** 23;
const SAFE_REST = 2 ** 18;
const SOON = 2000;

/**
 * A copy of `options` in which each of our hooks runs before the caller's of that name.
 * @param {any} options
 * @param {Hooks} hooks
 */
function beside(options, hooks) {
  const copy = { ...options };
  for (const [name, ours] of Object.entries(hooks)) {
    copy[name] = function (/** @type {[unknown]} */ ...values) {
      ours(...values);
      return options[name] && options[name].apply(this, values);
    };
  }
  return copy;
}

export class Sender {
  /** Once the server has answered, a failure is an outage, and no sign of a wrong URL. */
  isServerKnown = false;
  #client;
  #target;
  #list;
  #store;

  /**
   * @param {any} client
   * @param {any} target
   * @param {List} list
   * @param {Store} store
   */
  constructor(client, target, list, store) {
    this.#client = client;
    this.#target = target;
    this.#list = list;
    this.#store = store;
  }

  /**
   * @param {Entry} entry
   * @param {boolean} [isAfresh] What was kept then gives way only once the server has answered.
   * @returns {Promise<void>}
   */
  async send(entry, isAfresh) {
    const [list, patient, { size }] = [this.#list, this.isServerKnown, entry];
    const options = { patient, ...entry.options };
    let target = this.#target;
    let kept = isAfresh ? {} : entry.kept;
    const { uploadURL, uploadId, key } = kept;
    let wasAnswered = false;

    /** @param {Kept} more */
    const keep = (more) => {
      kept = { ...kept, ...more };
      if (isAfresh && !wasAnswered) return;
      list.change(entry, { kept });
      if (list.has(entry)) this.#store.saveKept(entry);
    };
    /** @type {Hooks} */
    const hooks = {
      onUploadProgress({ loaded }) {
        list.change(entry, { sent: loaded });
        if (!isUnderWay(entry) && size - loaded > SAFE_REST) entry.call?.abort();
      },
      onUploadStatus: ({ confirmed, reconnecting }) => {
        if (!reconnecting) {
          this.isServerKnown = wasAnswered = true;
          keep({ confirmed });
        }
        const state = reconnecting ? 'reconnecting' : 'sending';
        if (isUnderWay(entry)) list.change(entry, { state });
        else if (confirmed < size) entry.call?.abort();
      },
    };
    if (urlText(target)) {
      options.uploadURL = uploadURL;
      hooks.onUploadURL = (uploadURL) => keep({ uploadURL });
    } else {
      target = beside(
        { ...target, uploadId, key },
        {
          onKey: (key) => keep({ key }),
          onUploadId: (uploadId) => keep({ uploadId }),
        },
      );
    }

    try {
      list.change(entry, { state: 'sending', sent: 0 });
      const call = (entry.call = this.#client.upload(target, entry.file, beside(options, hooks)));
      const response = await call.finally(() => {
        clearTimeout(entry.timer);
        list.change(entry, { call: undefined, timer: undefined });
      });
      keep({ uploadURL: response.uploadURL, isDone: true });
      list.change(entry, { state: 'done', file: undefined });
    } catch (/** @type {any} */ error) {
      if (!isUnderWay(entry)) return;
      const [isOutage, status] = [entry.state === 'reconnecting', error?.response?.status];
      if (isOutage && !patient && this.isServerKnown) return this.send(entry, isAfresh);
      // What was kept is of no use if it leads nowhere, or to a key that has a file already.
      const isUseless = status === 412 || !(wasAnswered || isOutage || status > 404);
      if (isUseless && (uploadURL || uploadId || key)) return this.send(entry, true);
      list.change(entry, { state: 'failed', error });
    }
  }

  /** @param {Entry} entry */
  stop(entry) {
    const { call, size, sent = 0, state } = entry;
    const isAtRisk = urlText(this.#target) && state === 'sending' && size - sent <= NEAR_THE_END;
    if (isAtRisk) entry.timer ??= setTimeout(() => call?.abort(), SOON);
    else call?.abort();
  }

  /**
   * Deletes an unfinished upload from the server.
   * @param {Kept} kept
   * @param {object} options
   * @returns {Promise<boolean>} Whether it is gone.
   */
  async delete({ uploadURL, uploadId, key }, options) {
    const call = urlText(this.#target)
      ? this.#client.cancelUpload(uploadURL, { ...options, endpoint: this.#target })
      : this.#client.cancelUpload({ ...this.#target, uploadId, key }, options);
    return (await call.safe()).ok;
  }
}
