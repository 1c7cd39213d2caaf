// Creates clients, uses each once and drops it.
import FarFetch from 'far-fetch-wasm';
import { answer, check, STUB_URL } from '../../page/fixtures.js';
import { runBatch } from './pool.js';
import { readProbes as readPageProbes } from './probes.js';

export { takeFaults } from './probes.js';

let alive = 0;
const registry = new FinalizationRegistry(() => alive--);

export const readProbes = () => ({ ...readPageProbes(), clients: alive });

globalThis.fetch = async (url, init) =>
  new Headers(init?.headers).get('Authorization') === 'Bearer expired'
    ? new Response(null, { status: 401 })
    : answer(JSON.stringify({ url }));

const parent = new FarFetch({ concurrency: 50 });

/** @type {Record<string, () => FarFetch>} */
const KINDS = {
  plain: () => new FarFetch(),
  'child of a lasting client': () => parent.extend({ headers: { 'X-Child': 1 } }),
  'with a queue and dedupe': () => new FarFetch({ concurrency: 1, dedupe: true, retry: true }),
  'hooks that close over it'() {
    /** @type {FarFetch} */
    const client = new FarFetch({
      beforeSend: () => client.baseURL,
      afterSend: () => client.baseURL,
      onPendingChange: () => client.baseURL,
      log: () => client.baseURL,
    });
    client.use((request, next) => next({ ...request, url: client.baseURL + request.url }));
    return client;
  },
  'a refresh that closes over it'() {
    /** @type {FarFetch} */
    const client = new FarFetch({
      auth: { bearer: 'expired', refresh: async () => `renewed${client.baseURL}` },
    });
    return client;
  },
};

/** @param {{ first: number, count: number }} batch */
export function run(batch) {
  const kinds = Object.entries(KINDS);
  /** @param {number} id */
  const describe = (id) => `Client ${id} (${kinds[id % kinds.length][0]})`;
  return runBatch(batch, describe, async (id) => {
    const client = kinds[id % kinds.length][1]();
    alive++;
    registry.register(client, undefined);
    const url = `${STUB_URL}/${id}`;
    check('the answer', await client.get(url).text(), JSON.stringify({ url }));
  });
}
