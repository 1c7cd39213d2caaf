// Mixed calls on one client that lives as long as the page.
import FarFetch from 'far-fetch-wasm';
import { MIX } from './mix.js';
import { runBatch } from './pool.js';
import { faults, sleep } from './probes.js';
import { randomFor } from './random.js';

/** @import { Origins } from '../server/index.js' */

export { readProbes, takeFaults } from './probes.js';

const LOTS = MIX.flatMap(([name, run, percent]) =>
  Array.from({ length: percent }, () => ({ name, run })),
);

/**
 * A promise hides a second ending, but the hooks show it. By id: endings seen by the caller, less
 * those seen by `afterSend` and `errorHandler`.
 * @type {Map<number, number>}
 */
const ledger = new Map();

/** @type {(id: number, change: number) => void} */
const enter = (id, change) => void ledger.set(id, (ledger.get(id) ?? 0) + change);

/** @param {string} url */
const idOf = (url) => Number(new URL(url).searchParams.get('call'));

let pending = 0;

/** Gives each call its id as `errorMsg`, by which `errorHandler` knows it. */
class Client extends FarFetch {
  /** @type {FarFetch['fetch']} */
  fetch(url, options) {
    return super.fetch(url, { errorMsg: String(idOf(String(url))), ...options });
  }
}

const client = new Client({
  baseURL: location.origin,
  // Neither ever fires, so a timer or listener that a call leaves behind stays to be counted.
  timeout: 3_600_000,
  signal: new AbortController().signal,
  onPendingChange: (count) => (pending = count),
  afterSend: ({ url }) => enter(idOf(url), -1),
  errorHandler: ({ userMessage }) => enter(Number(userMessage), -1),
});

/**
 * @param {string} origin
 * @param {number} id
 * @returns {import('./context.js').Context['url']}
 */
const urlsFor = (origin, id) => (route, fields) => {
  const pairs = Object.entries({ ...fields, call: id }).map(([key, value]) => [
    key,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  return `${origin}/${route}?${new URLSearchParams(pairs)}`;
};

/** @param {{ first: number, count: number, seed: number, otherOrigin: string, origins: Origins }} batch */
export async function run(batch) {
  const { seed, otherOrigin, origins } = batch;
  /** @param {number} id */
  const describe = (id) => `Call ${id} (${LOTS[randomFor(seed, id)(LOTS.length)].name})`;

  await runBatch(batch, describe, (id) => {
    const random = randomFor(seed, id);
    return LOTS[random(LOTS.length)].run({
      id,
      client,
      random,
      url: urlsFor(location.origin, id),
      slowURL: urlsFor(otherOrigin, id),
      storeURL: urlsFor(origins.store, id),
      origins,
      async outcome(call) {
        const result = await call.safe();
        if (result.ok || result.kind !== 'abort') enter(id, 1);
        return result;
      },
    });
  });

  await sleep(100);
  for (const [id, balance] of ledger) {
    if (balance === 0) continue;
    faults.push(`${describe(id)}: ended ${balance > 0 ? 'without its hook' : 'more than once'}`);
  }
  ledger.clear();
  if (pending !== 0) faults.push(`onPendingChange ended on ${pending}`);
}
