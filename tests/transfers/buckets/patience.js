import { expect } from 'chai';
import { SIZE, UPLOAD } from '../cases/bucket-sizes.js';
import { countOperations, expectStored, openBucket } from '../helpers/bucket.js';
import { itIsPatient } from '../helpers/patience.js';
import { closeSites } from '../helpers/site.js';

const DEFAULTS = { retry: undefined };

describe('with no option set, an upload to a bucket', () => {
  afterEach(closeSites);

  itIsPatient({
    async open(isStalling) {
      const rules = isStalling ? [{ operation: UPLOAD, part: 2, fault: 'stall' }] : [];
      const site = await openBucket({ size: SIZE, rules, signerStaysUp: true }, DEFAULTS);
      async function hasStalled() {
        const { requests, faultsLeft } = await site.ask('traffic');
        return faultsLeft === 0 && requests.filter(({ status }) => status).length === 3;
      }
      return { ...site, hasStalled };
    },
    start: (site, options) => site.upload(options),
    expectDone: expectStored,
  });

  // Each request takes longer than a signature lasts.
  for (const size of [4e6, SIZE]) {
    it(`lets no signature expire in the queue of six files of ${size} bytes`, async () => {
      const plan = { size, bytesPerSecond: size * 0.9, expiresIn: 3 };
      const site = await openBucket(plan, { ...DEFAULTS, concurrency: 4 });
      const upload = () => site.ff.upload({ sign: site.bucket.sign }, site.file);
      await Promise.all(Array.from({ length: 6 }, upload));
      const { requests, signed, mostInFlight } = await expectStored(site);
      expect(requests.map(({ status }) => status)).not.to.include(403);
      expect(countOperations(signed)).to.deep.equal(countOperations(requests));
      expect(mostInFlight).to.equal(4);
    });
  }

  it('is not cut on a link so slow that each part outlasts idleTimeout', async () => {
    const size = 2 ** 25;
    // The store is warmed up by the older object.
    const site = await openBucket({ size, bytesPerSecond: size / 7, object: 1000 }, DEFAULTS);
    await site.upload({ chunkSize: undefined, idleTimeout: 3000 });
    const { bytes } = await expectStored(site);
    expect(bytes).to.be.below(size + 1000);
  });
});
