// What outlives a call, since WebAssembly holds nothing of one that has ended. `src/js/state.rs` is
// the other side.

/**
 * @typedef {object} Answer
 * @property {Response} response
 * @property {Response} [spent] The platform's own, if it was kept with its body gone. It is the
 *   `response` until something is about to see that.
 * @property {boolean} isUnparsed It is a success whose body could not be parsed.
 * @property {Uint8Array} [bytes] The body, once it is read.
 * @property {AbortController} [controller] That of a body which is still on the wire.
 * @property {object} terms Rust's own notes on how the body is to be read.
 */

export class CallState {
  /** A body method was called. */
  wantsBody = false;
  /** One other than `json()` was, so the body need not be what its type says. */
  wantsRawBody = false;
  /** Something other than a body method waits for the call. */
  hasWaiter = false;
  /** @type {Answer | undefined} */
  answer;

  /**
   * @param {object} client
   * @param {unknown} url
   * @param {unknown} options
   */
  constructor(client, url, options) {
    this.client = client;
    this.url = url;
    this.options = options;
    /** The options that say how a failure is reported. */
    this.reporting = options;
  }

  get wantsOnlyBody() {
    return this.wantsBody && !this.hasWaiter;
  }

  /** The call's own parse, which the caller's parser or `afterSend` may have shaped. */
  parsedJSON() {
    try {
      return /** @type {any} */ (this.answer).response.responseJSON ?? undefined;
    } catch {
      // The getter throws where a response hides its type.
      return undefined;
    }
  }

  /** @param {[Response, boolean, boolean, Answer['bytes'], Answer['controller'], object]} parts */
  noteAnswer(...[response, isUnparsed, isSpent, bytes, controller, terms]) {
    const spent = isSpent ? response : undefined;
    this.answer = { response, spent, isUnparsed, bytes, controller, terms };
  }
}
