import { expect } from 'chai';
import { COMPLETE, CREATE, PART, partsOf, SIZE, UPLOAD } from '../cases/bucket-sizes.js';
import { countOperations, expectStored, openBucket } from '../helpers/bucket.js';
import { closeSites } from '../helpers/site.js';
import { itReportsItsStatus } from '../helpers/status.js';

describe('an upload to a bucket whose sign is a URL', () => {
  afterEach(closeSites);

  const upload = (site, bucket, options) =>
    site.ff.upload({ sign: site.url, ...bucket }, site.file, { chunkSize: PART, ...options });

  itReportsItsStatus({
    size: SIZE,
    piece: PART,
    open: () =>
      openBucket(
        {
          size: SIZE,
          rules: [{ operation: UPLOAD, part: 2, reply: { status: 503, code: 'SlowDown' } }],
        },
        { retry: undefined },
      ),
    start: (site, options) => upload(site, { parallel: 1 }, options),
  });

  it('outlasts a signer that stalls, under a limit of one request', async () => {
    const rules = [{ operation: UPLOAD, part: 2, sign: 'stall' }];
    const site = await openBucket({ size: SIZE, rules }, { concurrency: 1 });
    await upload(site, {}, { idleTimeout: 1000 });
    await expectStored(site);
  });

  it('starts anew if a back end says that the upload is gone', async () => {
    const plan = {
      size: SIZE,
      stored: partsOf([1]),
      isGone: true,
      backEnd: ['ListParts', COMPLETE],
    };
    const site = await openBucket(plan);
    await upload(site, { uploadId: site.uploadId });
    await expectStored(site);
  });

  for (const size of [1000, SIZE]) {
    it(`finds ${size} bytes that an earlier call stored at its key`, async () => {
      const site = await openBucket({ size, writesOnce: true });
      const kept = { key: 'file.bin', onUploadId: (id) => (kept.uploadId = id) };
      await upload(site, kept);
      expect((await upload(site, kept)).key).to.equal('file.bin');
      const { signed, unfinished } = await expectStored(site);
      expect([countOperations(signed)[CREATE], unfinished]).to.deep.equal([
        size > PART ? 1 : undefined,
        [],
      ]);
    });
  }

  it('takes no other object at its key for its own', async () => {
    const olderParts = partsOf([1, 2, 3]).map(([number, from, to]) => [number, from, to, 1]);
    const site = await openBucket({ size: SIZE, olderParts, stored: partsOf([1]), isGone: true });
    await upload(site, { key: 'file.bin', uploadId: site.uploadId });
    await expectStored(site);
  });
});
