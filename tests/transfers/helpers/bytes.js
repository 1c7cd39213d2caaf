import { expect } from 'chai';

const BLOCK_SIZE = 2 ** 24;

export async function sha256(bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/**
 * Reads a body to its end or its failure, and asserts that all of it is the start of the site's
 * first file. Web Crypto hashes only whole buffers, so this goes block by block.
 */
export async function readOriginal(site, body, afterChunk) {
  const reader = body.getReader();
  const block = new Uint8Array(BLOCK_SIZE);
  const hashes = [];
  let length = 0;
  let error;
  for (;;) {
    const { value } = await reader.read().catch((reason) => ((error = reason), {}));
    if (!value) break;
    for (let taken = 0; taken < value.length;) {
      const filled = length % BLOCK_SIZE;
      const part = value.subarray(taken, taken + BLOCK_SIZE - filled);
      block.set(part, filled);
      taken += part.length;
      length += part.length;
      if (length % BLOCK_SIZE === 0) hashes.push(await sha256(block));
    }
    site.noteRead(length);
    await afterChunk?.(length);
  }
  hashes.push(await sha256(block.subarray(0, length % BLOCK_SIZE)));
  for (const [index, hash] of hashes.entries()) {
    const from = index * BLOCK_SIZE;
    const to = Math.min(from + BLOCK_SIZE, length);
    expect(hash, `bytes ${from} to ${to}`).to.equal(await site.ask('hash-original', { from, to }));
  }
  return { length, error };
}

export function expectSteadyProgress(reports, size) {
  const loaded = reports.map((report) => report.loaded);
  expect(loaded).to.deep.equal(loaded.toSorted((first, second) => first - second));
  expect(reports.at(-1)).to.deep.equal({ loaded: size, total: size, percent: 100 });
}
