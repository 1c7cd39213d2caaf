import { createServer } from 'node:http';
import { allowCrossOrigin, isPreflight } from './cors.js';
import { listenOnLoopback } from './listen.js';
import { createRouter } from './routes.js';

/** @import { IncomingMessage, ServerResponse } from 'node:http' */

/**
 * Starts the test server on two loopback ports that share their state. See README.md for the routes.
 * @param {{ directory?: string }} [options] `directory` is served for paths that are not routes.
 * @returns {Promise<{ origin: string, otherOrigin: string, close(): Promise<void> }>}
 */
export async function startServer({ directory } = {}) {
  const route = createRouter(directory);
  const [first, second] = [await serve(route), await serve(route)];
  return {
    origin: first.origin,
    otherOrigin: second.origin,
    async close() {
      await Promise.all([first.close(), second.close()]);
    },
  };
}

/**
 * Serves `route` on one loopback port, to any origin. If it rejects, the answer is a 400.
 * @param {(request: IncomingMessage, response: ServerResponse) => Promise<unknown>} route
 */
export function serve(route) {
  // An idle connection that the server closes just as a client reuses it would be a flaky failure.
  const options = { keepAliveTimeout: 0, maxHeaderSize: 1024 * 1024 };
  const server = createServer(options, (request, response) => {
    allowCrossOrigin(request, response);
    if (isPreflight(request)) {
      response.writeHead(204).end();
      return;
    }
    route(request, response).catch((error) => {
      if (response.headersSent) response.destroy();
      else response.writeHead(400, { 'Content-Type': 'text/plain' }).end(`Test server: ${error}`);
    });
  });
  return listenOnLoopback(server);
}
