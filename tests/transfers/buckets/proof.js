import { expect } from 'chai';
import { describeWith, store } from '../../js/helpers/environment.js';
import { withReplaced } from '../../js/helpers/mocks.js';
import { PART, PUT, SIZE } from '../cases/bucket-sizes.js';
import { expectStored, openBucket } from '../helpers/bucket.js';
import { sendsOnlyFiles } from '../helpers/patched-fetch.js';
import { closeSites } from '../helpers/site.js';

describe('a patched fetch that can send no Blob but a File', () => {
  afterEach(closeSites);

  for (const size of [1000, SIZE]) {
    it(`carries ${size} bytes to a bucket`, async () => {
      const site = await openBucket({ size });
      const upload = () =>
        site.ff.upload(site.bucket, new File([site.file], 'a'), { chunkSize: PART });
      await withReplaced(globalThis, 'fetch', sendsOnlyFiles(globalThis.fetch), upload);
      await expectStored(site);
    });
  }
});

// SeaweedFS would need a KMS of its own.
(store === 'MinIO' ? describe : describe.skip)('a bucket whose ETags are no MD5s', () => {
  afterEach(closeSites);
  const upload = (site) => site.ff.upload({ sign: site.bucket.sign }, site.file);

  for (const [title, cors] of Object.entries({
    this: {},
    'an older': { AllowedHeaders: ['Content-Type'] },
  })) {
    it(`costs a client one more request, under ${title} CORS rule`, async () => {
      const site = await openBucket({ size: 1000, kms: true, cors });
      await Promise.all([upload(site), upload(site), upload(site)]);
      await upload(site);
      expect((await expectStored(site)).requests).to.have.length(5);
    });
  }

  it('is given Content-MD5 from then on, and so notices damage', async () => {
    const site = await openBucket({
      size: 1000,
      kms: true,
      rules: [{ operation: PUT, skip: 2, fault: 'flip' }],
    });
    await upload(site);
    await upload(site);
    const { requests } = await expectStored(site);
    expect(requests.map(({ status }) => status)).to.deep.equal([200, 200, 400, 200]);
  });
});

describeWith('a Chromium page', 'hashing', () => {
  afterEach(closeSites);

  it("lets the page's other tasks run after every few megabytes", async () => {
    const site = await openBucket({ size: 200e6 });
    const channel = new MessageChannel();
    let turns = 0;
    channel.port1.onmessage = () => channel.port2.postMessage(turns++);
    channel.port2.postMessage(0);
    const turnsBeforeSign = await new Promise((resolve) => {
      const sign = () => (resolve(turns), call.abort());
      const call = site.ff.upload({ sign }, site.file, { chunkSize: Infinity }).safe();
    });
    channel.port1.close();
    expect(turnsBeforeSign).to.be.above(100);
  });
});
