// Runs a page's work in batches, and checks that what it holds between them stays flat.
import { setTimeout as sleep } from 'node:timers/promises';
import { table } from '../report/tables.js';

/** @import { Tab } from '../lib/site.js' */

const BATCHES = 10;
const SHORTEST_WARM_UP = 2000;

/**
 * How far each may rise over the whole run, however long. Heaps move a little with compiled code
 * and with the calls that happen to overlap; rare paths cache their names as references.
 * @type {Record<string, { label: string, slack: number }>}
 */
const GAUGES = {
  wasm: { label: 'Wasm memory, bytes', slack: 4 * 65_536 },
  heap: { label: 'JS heap and buffers, bytes', slack: 1_000_000 },
  platform: { label: 'Heap of platform objects, bytes', slack: 1_000_000 },
  references: { label: 'JS references held by wasm', slack: 16 },
  timers: { label: 'Timers', slack: 0 },
  listeners: { label: 'Event listeners', slack: 0 },
  records: { label: 'Records in storage', slack: 0 },
  clients: { label: 'Clients not collected', slack: 0 },
};

/**
 * @param {Tab} tab
 * @param {import('puppeteer-core').CDPSession} session
 * @returns {Promise<Record<string, number>>}
 */
async function readGauges({ page, call }, session) {
  // A refresh, or a queue's file, keeps its lock for a moment after its calls have ended.
  await page.waitForFunction(async () => (await navigator.locks.query()).held?.length === 0, {
    polling: 50,
  });
  // A finalizer runs after one collection, and what it lets go of needs the next.
  for (let pass = 0; pass < 3; pass++) {
    await session.send('HeapProfiler.collectGarbage');
    await sleep(30);
  }
  const { usedSize, backingStorageSize, embedderHeapUsedSize } =
    await session.send('Runtime.getHeapUsage');
  const { JSEventListeners } = await page.metrics();
  return {
    heap: usedSize + backingStorageSize,
    platform: embedderHeapUsedSize,
    listeners: JSEventListeners,
    ...(await call('readProbes')),
  };
}

/**
 * Prints the gauges, and returns the faults.
 * @param {Tab} tab Its module exports `run`, `readProbes` and `takeFaults`.
 * @param {string} noun
 * @param {number} total
 * @param {object} [settings] For `run`.
 * @returns {Promise<string[]>}
 */
export async function findLeaks(tab, noun, total, settings) {
  const session = await tab.page.createCDPSession();
  const start = performance.now();
  const readings = [];
  const batch = Math.ceil(total / BATCHES);
  // Wasm memory shows its peak, which is higher in a long batch than in a short one.
  const warmUp = Math.max(SHORTEST_WARM_UP, batch);
  for (let first = 0; first < warmUp + total;) {
    const count = Math.min(first === 0 ? warmUp : batch, warmUp + total - first);
    await tab.call('run', { ...settings, first, count });
    first += count;
    readings.push(await readGauges(tab, session));
    const faults = await tab.call('takeFaults');
    if (faults.length > 0) return faults;
    const seconds = Math.round((performance.now() - start) / 1000);
    console.error(
      `${first - warmUp} ${noun}, ${seconds} s, ${readings.at(-1)?.wasm} bytes of wasm memory`,
    );
  }

  const [warm, end] = [readings[0], readings[readings.length - 1]];
  const gauges = Object.entries(GAUGES).filter(([key]) => key in warm);
  const lines = gauges.map(([key, { label, slack }]) => [
    label,
    ...[warm[key], end[key], slack].map((value) => value.toLocaleString('en-US')),
  ]);
  console.log(await table([`${total} ${noun}`, 'After warm-up', 'At the end', 'May rise'], lines));
  return gauges
    .filter(([key, { slack }]) => !(end[key] - warm[key] <= slack))
    .map(([key, { label }]) => `${label}: from ${warm[key]} to ${end[key]} over ${total} ${noun}`);
}
