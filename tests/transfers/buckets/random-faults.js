import { COMPLETE, CREATE, LIST, PART, PUT, UPLOAD } from '../cases/bucket-sizes.js';
import { openBucket } from '../helpers/bucket.js';
import { itStoresWhatResolves } from '../helpers/random-runs.js';
import { closeSites } from '../helpers/site.js';

describe('an upload to a bucket that resolves has stored its file', () => {
  afterEach(closeSites);

  itStoresWhatResolves(10, async (random) => {
    // The last of two larger parts then has the size of the second of three.
    const site = await openBucket({ size: 3 * PART, signsMd5: random(4) === 0 });
    function rule() {
      const operation = random.pick([PUT, CREATE, UPLOAD, UPLOAD, UPLOAD, LIST, COMPLETE]);
      const faults = [
        { fault: 'cut' },
        { fault: 'lose' },
        { reply: { status: 503 }, action: 'abort-upload' },
      ];
      const flips =
        operation === PUT || operation === UPLOAD ? [{ fault: 'flip' }, { fault: 'flip' }] : [];
      return { operation, skip: random(2), ...random.pick([...faults, ...flips]) };
    }
    return {
      blob: site.file,
      chunkSizes: [PART, PART, 2 * PART, undefined, Infinity],
      addFaults: () => site.ask('add-rules', { rules: [rule(), rule()] }),
      upload(file, options) {
        // Its parts cannot always fit the new size, and a user would then start again.
        if (random(4) === 0) site.bucket.uploadId = undefined;
        return site.ff.upload({ ...site.bucket, parallel: 1 + random(3) }, file, options);
      },
      storedHash: async () => (await site.ask('report')).object?.sha256,
    };
  });
});
