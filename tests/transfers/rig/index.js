import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from '../../server/index.js';
import { relayToBucket } from './bucket-proxy.js';
import { serveSigner } from './bucket-signer.js';
import { createControl } from './control.js';
import { listen } from './listen.js';
import { passOn, relay } from './proxy.js';

/**
 * Starts the faulty proxy on two loopback ports. See ../README.md for its routes.
 * @param {{ directory?: string, store?: object }} [options] The folder of the test server, which gets
 *   all other paths, and the S3 server that sites with a bucket need.
 * @returns {Promise<{ origin: string, otherOrigin: string, close(): Promise<void> }>}
 */
export async function startRig({ directory, store } = {}) {
  const testServer = await startServer({ directory });
  const folder = await mkdtemp(join(tmpdir(), 'far-fetch-transfers-'));
  const sites = new Map();

  function route(request, response) {
    const [, area, name] = request.url.split(/[/?]/);
    const serve = (handle, id) =>
      sites.has(id)
        ? handle(request, response, sites.get(id)).catch(() => response.destroy())
        : response.destroy();
    if (area === 'control') control(name, request, response);
    else if (area === 'sites') serve(relay, name);
    else if (area === 'signers') serve(serveSigner, name);
    else if (area.startsWith('bucket-')) serve(relayToBucket, area);
    else passOn(request, response, testServer.origin);
  }

  const [first, second] = [await listen(route), await listen(route)];
  const control = createControl(sites, {
    folder,
    store,
    origin: first.origin,
    otherOrigin: second.origin,
  });
  return {
    origin: first.origin,
    otherOrigin: second.origin,
    async close() {
      await Promise.all([first, second, testServer, ...sites.values()].map((part) => part.close()));
      await rm(folder, { recursive: true, force: true });
    },
  };
}
