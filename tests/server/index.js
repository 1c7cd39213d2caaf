import { once } from 'node:events';
import { createServer } from 'node:http';
import { allowCrossOrigin, isPreflight } from './cors.js';
import { createRouter } from './routes.js';

/**
 * Starts the test server on two loopback ports that share their state. See README.md for the routes.
 * @param {{ directory?: string }} [options] `directory` is served for paths that are not routes.
 * @returns {Promise<{ origin: string, otherOrigin: string, close(): Promise<void> }>}
 */
export async function startServer({ directory } = {}) {
  const route = createRouter(directory);

  /** @type {import('node:http').RequestListener} */
  const handle = (request, response) => {
    allowCrossOrigin(request, response);
    if (isPreflight(request)) {
      response.writeHead(204).end();
      return;
    }
    route(request, response).catch((error) => {
      if (response.headersSent) response.destroy();
      else response.writeHead(400, { 'Content-Type': 'text/plain' }).end(`Test server: ${error}`);
    });
  };

  // An idle connection that the server closes just as a client reuses it would be a flaky failure.
  const options = { keepAliveTimeout: 0, maxHeaderSize: 1024 * 1024 };
  const first = createServer(options, handle);
  const second = createServer(options, handle);
  return {
    origin: await listen(first),
    otherOrigin: await listen(second),
    async close() {
      await Promise.all([stop(first), stop(second)]);
    },
  };
}

/** @param {import('node:http').Server} server */
async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return `http://127.0.0.1:${port}`;
}

/** @param {import('node:http').Server} server */
async function stop(server) {
  const closed = once(server.close(), 'close');
  server.closeAllConnections();
  await closed;
}
