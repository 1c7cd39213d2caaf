// The far side of the transfers. It has origins of its own, since a browser opens only six
// connections to each and a download that waits to be cut would hold up the other calls.
import { serve, startServer } from '../../../tests/server/index.js';
import { createBucket } from './bucket.js';
import { createTus } from './tus.js';

/** @import { IncomingMessage, ServerResponse } from 'node:http' */

/**
 * @typedef {object} Origins
 * @property {string} store Has `/tus` and `/bucket`.
 * @property {string} downloads A test server.
 * @property {string} downloadControl The same one, in reach while all its downloads are held.
 */

/** @typedef {(request: IncomingMessage, response: ServerResponse, url: URL) => Promise<unknown>} Handler */

export async function startTransferServers() {
  const [tus, bucket] = [createTus(), createBucket()];
  const store = await serve((request, response) => {
    const url = new URL(`http://${request.headers.host}${request.url}`);
    const handle = url.pathname === '/bucket' ? bucket : tus;
    return handle(request, response, url);
  });
  const downloads = await startServer();

  /** @type {Origins} */
  const origins = {
    store: store.origin,
    downloads: downloads.origin,
    downloadControl: downloads.otherOrigin,
  };
  return { origins, close: () => Promise.all([store.close(), downloads.close()]) };
}
