// Resumable uploads, by the tus project's own server.
import { randomInt } from 'node:crypto';
import { Server } from '@tus/server';
import { HashingStore } from '../hashing-store.js';
import { HttpError, sendJSON } from '../http.js';

/**
 * @param {number} bytesPerSecond
 * @returns {import('../router.js').Routes}
 */
export function tusRoutes(bytesPerSecond) {
  const store = new HashingStore(bytesPerSecond);
  const tus = new Server({
    path: '/api/tus',
    datastore: store,
    relativeLocation: true,
    allowedOrigins: () => false,
    // Random, so that an address which a page kept from an earlier run names no other upload.
    namingFunction: () => `${randomInt(1e13, 1e14)}`,
    // At this pace a paused request takes long to drain, and it holds the upload's lock meanwhile.
    lockDrainTimeout: 50,
  });
  /** @type {Set<import('node:net').Socket>} */
  const sending = new Set();

  /** @type {import('../router.js').Handler} */
  const handle = ({ request, response }) => tus.handle(request, response);

  return {
    'POST /api/tus': handle,
    'HEAD /api/tus/{id}': handle,
    'DELETE /api/tus/{id}': handle,
    async 'PATCH /api/tus/{id}'(exchange) {
      const { socket } = exchange.request;
      sending.add(socket);
      try {
        await handle(exchange);
      } finally {
        sending.delete(socket);
      }
    },
    'GET /api/tus/{id}'({ response, id }) {
      const receipt = store.receipt(`${id}`);
      if (!receipt) throw new HttpError(404, `No upload has the id ${id}.`);
      sendJSON(response, receipt);
    },
    'POST /api/cut'({ response }) {
      for (const socket of sending) socket.resetAndDestroy();
      sendJSON(response, { connections: sending.size });
    },
  };
}
