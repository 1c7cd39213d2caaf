import { describeRequest } from './receive.js';

/** @import { IncomingMessage, ServerResponse } from 'node:http' */
/** @import { Received } from './receive.js' */

/** @typedef {'open' | 'held' | 'finished' | 'closed-early' | 'dropped'} State */

/** One request and its response, with the record that the log shows of them. */
export class Exchange {
  /** @type {AbortController | undefined} */
  #leaving;
  /** @type {(() => void) | undefined} */
  #resume;

  /**
   * @param {IncomingMessage} request
   * @param {ServerResponse} response
   * @param {URLSearchParams} query
   */
  constructor(request, response, query) {
    this.request = request;
    this.response = response;
    /** @type {Received & { state: State, sent: number, time: number, inFlight?: number }} */
    this.record = { ...describeRequest(request, query), state: 'open', sent: 0, time: Date.now() };
    const { socket } = request;
    const onClose = () => {
      socket.off('close', onClose);
      response.off('close', onClose);
      if (this.record.state !== 'dropped') {
        this.record.state = response.writableEnded ? 'finished' : 'closed-early';
      }
      this.#leaving?.abort();
    };
    response.on('close', onClose);
    // A client that has all of a body may reuse the connection while that reply is still pausing.
    // Node then queues this response, and never tells it that the connection closed.
    socket.on('close', onClose);
  }

  /** Fires when the connection closes. Made on demand, to keep plain replies cheap. */
  get signal() {
    this.#leaving ??= new AbortController();
    if (this.response.closed || this.request.socket.destroyed) this.#leaving.abort();
    return this.#leaving.signal;
  }

  /** Its `state` changes only at the close, which can come after the client's next request. */
  get isInFlight() {
    return ['open', 'held'].includes(this.record.state) && !this.response.writableEnded;
  }

  /** The request alone. */
  received() {
    const {
      state: _state,
      sent: _sent,
      time: _time,
      inFlight: _inFlight,
      ...received
    } = this.record;
    return received;
  }

  /**
   * Waits for `release()`; rejects when the client leaves.
   * @returns {Promise<void>}
   */
  hold() {
    return new Promise((resolve, reject) => {
      const { signal } = this;
      signal.throwIfAborted();
      signal.addEventListener('abort', () => reject(signal.reason));
      this.record.state = 'held';
      this.#resume = resolve;
    });
  }

  release() {
    if (this.record.state !== 'held') return;
    this.record.state = 'open';
    this.#resume?.();
  }

  /** Notes that it is the server that breaks the connection, and returns the socket. */
  drop() {
    this.record.state = 'dropped';
    return this.request.socket;
  }
}
