import { setTimeout as sleep } from 'node:timers/promises';

/**
 * Slows a transfer down: on loopback a progress bar would be full at once.
 * @param {number} bytesPerSecond
 * @param {AbortSignal} [signal]
 * @returns {(bytes: number) => Promise<void>} To be awaited after each chunk.
 */
export function createPace(bytesPerSecond, signal) {
  let due = performance.now();
  return async (bytes) => {
    due += (bytes / bytesPerSecond) * 1000;
    const early = due - performance.now();
    if (early > 0) await sleep(early, undefined, { signal });
  };
}
