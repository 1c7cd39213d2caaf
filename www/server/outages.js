import { RecentMap } from './recent-map.js';

/** Puts one upload out of reach for a while, and leaves the others alone. */
export class Outages {
  /** @type {Map<import('node:net').Socket, number>} */
  #uploadOfSocket = new Map();
  /** @type {RecentMap<number>} */
  #ends = new RecentMap();
  #duration;

  /** @param {number} duration Milliseconds. */
  constructor(duration) {
    this.#duration = duration;
  }

  /**
   * @param {number} id
   * @returns {number} How many connections it has cut.
   */
  begin(id) {
    this.#ends.set(`${id}`, Infinity);
    const connections = [...this.#uploadOfSocket].filter(([, upload]) => upload === id);
    for (const [socket] of connections) socket.resetAndDestroy();
    return connections.length;
  }

  /**
   * @param {import('./router.js').Handler} handle
   * @returns {import('./router.js').Handler}
   */
  guard(handle) {
    return async (exchange) => {
      const { request, response, id } = exchange;
      const { socket } = request;
      // A browser resends a broken request unseen. Only a HEAD shows that the client has noticed.
      if (request.method === 'HEAD' && this.#ends.get(`${id}`) === Infinity) {
        this.#ends.set(`${id}`, performance.now() + this.#duration);
      }
      if (performance.now() < (this.#ends.get(`${id}`) ?? 0)) return socket.resetAndDestroy();
      this.#uploadOfSocket.set(socket, id);
      response.once('close', () => this.#uploadOfSocket.delete(socket));
      await handle(exchange);
    };
  }
}
