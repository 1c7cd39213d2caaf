import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from '../../server/index.js';
import { createControl } from './control.js';
import { listen } from './listen.js';
import { passOn, relay } from './proxy.js';

/**
 * Starts the faulty proxy on two loopback ports. See ../README.md for its routes.
 * @param {{ directory?: string }} [options] For the test server, which gets all other paths.
 * @returns {Promise<{ origin: string, otherOrigin: string, close(): Promise<void> }>}
 */
export async function startRig({ directory } = {}) {
  const testServer = await startServer({ directory });
  const folder = await mkdtemp(join(tmpdir(), 'far-fetch-transfers-'));
  const sites = new Map();

  function route(request, response) {
    const [, area, name] = request.url.split('/');
    if (area === 'control') control(name, request, response);
    else if (area !== 'sites') passOn(request, response, testServer.origin);
    else if (!sites.has(name)) response.destroy();
    else relay(request, response, sites.get(name)).catch(() => response.destroy());
  }

  const [first, second] = [await listen(route), await listen(route)];
  const control = createControl(sites, { folder, otherOrigin: second.origin });
  return {
    origin: first.origin,
    otherOrigin: second.origin,
    async close() {
      await Promise.all([first, second, testServer, ...sites.values()].map((part) => part.close()));
      await rm(folder, { recursive: true, force: true });
    },
  };
}
