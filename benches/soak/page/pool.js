import { faults, sleep } from './probes.js';

const AT_A_TIME = 200;

/** Far beyond any call's own duration, even on a busy machine. */
const PATIENCE = 60_000;

/**
 * Runs `work` for `count` ids from `first`, 200 at a time. A throw or a hang is a fault.
 * @param {{ first: number, count: number }} batch
 * @param {(id: number) => string} describe
 * @param {(id: number) => Promise<void>} work
 */
export async function runBatch({ first, count }, describe, work) {
  /** @type {Set<number>} */
  const running = new Set();
  let next = first;
  let lastEnd = performance.now();

  async function worker() {
    while (next < first + count) {
      const id = next++;
      running.add(id);
      await work(id).catch((error) => faults.push(`${describe(id)}: ${error}`));
      running.delete(id);
      lastEnd = performance.now();
    }
  }

  for (let index = 0; index < AT_A_TIME; index++) void worker();
  while (running.size > 0 && performance.now() - lastEnd < PATIENCE) await sleep(50);
  for (const id of running) faults.push(`${describe(id)}: never settled`);
}
