import { itStoresWhatResolves } from '../helpers/random-runs.js';
import { closeSites, openSite } from '../helpers/site.js';

const SIZE = 600_000;

describe('an upload by tus that resolves has stored its file', () => {
  afterEach(closeSites);

  itStoresWhatResolves(20, async (random) => {
    const faults = Array.from({ length: 4 }, () => ({
      at: random(SIZE),
      skip: random(3),
      ...random.pick([
        { ending: 'cut' },
        { ending: 'cut' },
        { flip: true },
        { action: 'expire-upload' },
      ]),
    }));
    // Only the server can see a flipped bit.
    const site = await openSite({ size: SIZE, faults, tus: { checksDigest: true } });
    const [ff, kept] = [site.client(), { onUploadURL: (url) => (kept.uploadURL = url) }];
    const rule = () => ({
      method: random.pick(['POST', 'HEAD', 'PATCH', 'PATCH']),
      skip: random(4),
      times: 1,
      ...random.pick([{ lose: 'by-reset' }, { reply: { status: random.pick([409, 423, 503]) } }]),
    });
    return {
      blob: await site.file(),
      chunkSizes: [100_000, 250_000, undefined],
      addFaults: () => site.ask('add-rules', { rules: [rule(), rule()] }),
      upload: (file, options) => ff.upload('/tus', file, { ...kept, ...options }),
      storedHash: async ({ uploadURL }) =>
        (await site.ask('report')).uploads.find(({ id }) => uploadURL.endsWith(id)).sha256,
    };
  });
});
