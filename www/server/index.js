import { once } from 'node:events';
import { createServer } from 'node:http';
import { apiRoutes, BYTES_PER_SECOND } from './api/index.js';
import { manualRoutes } from './manual/routes.js';
import { createRouter } from './router.js';
import { serveFile } from './static-files.js';

/**
 * @typedef {object} Site
 * @property {number} [port] Default: any free one.
 * @property {import('./router.js').Routes} [routes] Added to the API.
 * @property {import('../../scripts/lib/s3-server.js').S3Server} [minio] For the demo of a bucket.
 */

/**
 * Serves the page, the manual, the built package and an API whose state is its own, on loopback.
 * @param {Site & import('./api/index.js').Pace} [options]
 * @returns {Promise<{ origin: string, bucketOrigin?: string, close(): Promise<void> }>}
 */
export async function startPlayground({ port = 0, routes, minio, ...pace } = {}) {
  const { bytesPerSecond = BYTES_PER_SECOND } = pace;
  // Imported late, since the AWS SDK takes long to load.
  const bucket =
    minio && (await (await import('./api/bucket.js')).startBucket(minio, bytesPerSecond / 4));
  const api = { ...apiRoutes(pace), ...bucket?.routes, ...manualRoutes(), ...routes };
  const router = createRouter(api, serveFile);
  // A large upload at this pace outlasts Node's limit on the time for a request.
  const server = createServer({ requestTimeout: 0 }, router);
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    bucket?.close();
    throw error;
  });
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  return {
    origin: `http://127.0.0.1:${address.port}`,
    bucketOrigin: bucket?.origin,
    async close() {
      bucket?.close();
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
