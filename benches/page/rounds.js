/** @import { Pace } from '../types.js' */

/**
 * Gives each contender one turn a round, starting one further along each time, so that a drift in
 * the machine's speed falls on all alike.
 * @template Sample
 * @param {string[]} names
 * @param {number} rounds
 * @param {(name: string) => Promise<Sample>} takeTurn
 */
export async function interleave(names, rounds, takeTurn) {
  /** @type {Record<string, Sample[]>} */
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let place = 0; place < names.length; place++) {
      const name = names[(round + place) % names.length];
      samples[name].push(await takeTurn(name));
    }
  }
  return samples;
}

/**
 * Milliseconds for one run of each job. A job throws if its result is wrong.
 * @param {Record<string, () => Promise<void>>} jobs
 * @param {Pace} pace
 */
export async function timeJobs(jobs, { rounds, warmUp, turn }) {
  const names = Object.keys(jobs);
  await interleave(names, 2, (name) => repeatFor(warmUp / 2, jobs[name]));
  return interleave(names, rounds, (name) => repeatFor(turn, jobs[name]));
}

/**
 * @param {number} duration
 * @param {() => Promise<void>} job
 */
async function repeatFor(duration, job) {
  // No contender pays for the garbage or the queued tasks of the one before.
  await new Promise((resolve) => setTimeout(resolve, 5));
  /** @type {() => void} */ (globalThis.gc)();
  await new Promise((resolve) => setTimeout(resolve, 5));

  const start = performance.now();
  for (let runs = 1; ; runs++) {
    await job();
    const elapsed = performance.now() - start;
    if (elapsed >= duration) return elapsed / runs;
  }
}
