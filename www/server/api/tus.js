// Resumable uploads, by the tus project's own server.
import { randomInt } from 'node:crypto';
import { Server } from '@tus/server';
import { HashingStore } from '../hashing-store.js';
import { HttpError, sendJSON } from '../http.js';
import { Outages } from '../outages.js';

/**
 * @param {number} bytesPerSecond
 * @param {number} outage Milliseconds for which a cut upload stays out of reach.
 * @returns {import('../router.js').Routes}
 */
export function tusRoutes(bytesPerSecond, outage) {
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
  const outages = new Outages(outage);

  /** @type {import('../router.js').Handler} */
  const handle = ({ request, response }) => tus.handle(request, response);

  return {
    'POST /api/tus': handle,
    'HEAD /api/tus/{id}': outages.guard(handle),
    'PATCH /api/tus/{id}': outages.guard(handle),
    'DELETE /api/tus/{id}': handle,
    'GET /api/tus/{id}'({ response, id }) {
      const receipt = store.receipt(`${id}`);
      if (!receipt) throw new HttpError(404, `No upload has the id ${id}.`);
      sendJSON(response, receipt);
    },
    'POST /api/cut/{id}'({ response, id }) {
      sendJSON(response, { connections: outages.begin(id) });
    },
  };
}
