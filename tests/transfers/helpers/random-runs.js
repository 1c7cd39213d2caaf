// Uploads under faults, pauses and changes that a seed chooses. One thing is checked: a call that
// resolves has stored its file.
import { expect } from 'chai';
import { sha256 } from './bytes.js';

const CALLS_PER_SEED = 5;

/** Gives whole numbers below a bound, the same ones for the same seed. */
function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const below = (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  return Object.assign(below, { pick: (list) => list[below(list.length)] });
}

/**
 * `open(random)` gives a site with its `chunkSizes`, `addFaults()`, `upload(file, options)`, which
 * goes on with the latest upload, and `storedHash(response)`.
 */
export function itStoresWhatResolves(seeds, open) {
  let resolved = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    it(`holds for the seed ${seed}`, async () => {
      const random = seeded(seed);
      const site = await open(random);
      const bytes = new Uint8Array(await site.blob.arrayBuffer());
      const versions = [bytes, bytes.map((byte) => ~byte), bytes.with(random(bytes.length), 0)];
      for (let count = 0; count < CALLS_PER_SEED; count++) {
        await site.addFaults();
        const version = random.pick(versions);
        let requestsToPause = random(2) ? 2 + random(3) : Infinity;
        const call = site.upload(new File([version], 'a.bin', { lastModified: 1 }), {
          chunkSize: random.pick(site.chunkSizes),
          log: () => --requestsToPause === 0 && call.abort(),
        });
        const { ok, response } = await call.safe();
        if (!ok) continue;
        resolved++;
        expect(await site.storedHash(response), `call ${count}`).to.equal(await sha256(version));
      }
    });
  }
  after(() => expect(resolved, 'calls that resolved').to.be.above(0));
}
