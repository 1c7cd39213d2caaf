// Too slow for every run: node tests/transfers/run.js --large
import { expect } from 'chai';
import { has } from '../../js/helpers/environment.js';
import { readOriginal } from '../helpers/bytes.js';
import { closeSites, command, expectArrived, openSite } from '../helpers/site.js';

const SMALL = 200e6;
const LARGE = 10 * SMALL;

// Such a browser keeps whatever comes faster than the page reads, whichever client the page uses.
const waitsForReader = !has('backpressure');

// Garbage comes and goes, so the peak may rise by this share of what the file grew by. In Firefox it
// rises by hundreds of megabytes with bare fetch too. Keeping the file would add all of it.
const GARBAGE_SHARE = has('backpressure') ? 1 / 10 : 1 / 3;

const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

async function upload(site) {
  const options = { onUploadProgress() {} };
  await expectArrived(site, await site.client().upload('/tus', await site.file(), options));
}

async function download(site, size) {
  const { body } = await site.client().get('/file', { resume: true, responseType: 'stream' });
  expect(await readOriginal(site, body)).to.deep.equal({ length: size, error: undefined });
}

describe('a large transfer', function () {
  this.timeout(30 * 60_000);
  // The runner takes minutes of silence for a hang.
  let heartbeat;
  before(() => {
    const results = has('Node') ? undefined : new BroadcastChannel('results');
    const message = { title: 'a large transfer' };
    heartbeat = setInterval(
      () => (results ? results.postMessage(message) : process.send(message)),
      10_000,
    );
  });
  after(() => clearInterval(heartbeat));
  afterEach(closeSites);

  for (const [title, transfer] of Object.entries({ upload, download })) {
    it(`needs no more memory to ${title} ten times the size`, async () => {
      const peaks = [];
      for (const size of [SMALL, LARGE]) {
        const site = await openSite({ size, waitsForReader, cuts: { count: 20, seed: size } });
        await command('watch-memory');
        await transfer(site, size);
        peaks.push(await command('peak-memory'));
        const { bytes, faultsLeft } = await site.ask('traffic');
        const figures = `${(bytes / size).toFixed(3)} times its bytes, ${megabytes(peaks.at(-1))} of memory`;
        await command('print', { text: `${title} of ${megabytes(size)}: ${figures}` });
        expect(faultsLeft).to.equal(0);
        expect(bytes).to.be.at.most(1.2 * size);
      }
      expect(peaks[1] - peaks[0]).to.be.below((LARGE - SMALL) * GARBAGE_SHARE);
    });
  }

  it('continues a download from above 4 GiB', async () => {
    const size = 2 ** 32 + 100e6;
    const site = await openSite({
      size,
      waitsForReader,
      faults: [{ at: size - 20e6, ending: 'cut' }],
    });
    await download(site, size);
    const { requests } = await site.ask('traffic');
    expect(Number(/\d+/.exec(requests.at(-1).headers.range))).to.be.above(2 ** 32);
  });
});
