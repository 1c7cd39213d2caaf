import { expect } from 'chai';
import { CHUNK_SIZE } from '../cases/sizes.js';
import { closeSites, expectArrived, openSite } from '../helpers/site.js';

const [KIB, MIB] = [2 ** 10, 2 ** 20];
const SIZE = 20 * MIB;

/** The size of each chunk that is sent, where `fates` may cut one or give it a status. */
async function sizesSent(fates, chunkSize) {
  const site = await openSite({ size: SIZE });
  const sizes = [];
  async function meddle(request, next) {
    if (request.method !== 'PATCH') return next(request);
    const fate = fates(sizes.push(request.body.size) - 1, request.body.size);
    if (!fate) return next(request);
    if (fate !== 'cut') return new Response('Refused', { status: fate });
    return next({ ...request, url: new URL('/malformed', site.url) });
  }
  const options = { chunkSize, middleware: [meddle] };
  await expectArrived(site, await site.client().upload('/tus', await site.file(), options));
  return sizes;
}

const USUAL = [8 * MIB, 8 * MIB, 4 * MIB];
const at = (indices, fate) => (index) => indices.includes(index) && fate;

describe('the size of a chunk', () => {
  afterEach(closeSites);

  it('stays after a failing status', async () => {
    expect(await sizesSent(at([0, 1], 503))).to.eql([8 * MIB, 8 * MIB, ...USUAL]);
  });

  it('stays after cuts between which a chunk gets through', async () => {
    expect(await sizesSent(at([0, 2], 'cut'))).to.eql([8 * MIB, 8 * MIB, ...USUAL]);
  });

  it('stays if it was chosen', async () => {
    const sizes = await sizesSent(at([0, 1], 'cut'), CHUNK_SIZE);
    expect(new Set(sizes.slice(0, -1))).to.eql(new Set([CHUNK_SIZE]));
  });

  it('shrinks after two cuts in a row, and grows again, in multiples of 256 KiB', async () => {
    const sizes = await sizesSent(at([0, 1], 'cut'));
    expect(sizes.slice(0, 3)).to.eql([8 * MIB, 8 * MIB, 512 * KIB]);
    expect(sizes.at(-2)).to.be.above(512 * KIB);
    expect(sizes.filter((size) => size % (256 * KIB) !== 0)).to.eql([]);
  });

  it('goes back for good if the server refuses a small one', async () => {
    const fates = (index, size) => ([0, 1, 3].includes(index) ? 'cut' : size < 4 * MIB && 400);
    expect(await sizesSent(fates)).to.eql([8 * MIB, 8 * MIB, 512 * KIB, 8 * MIB, ...USUAL]);
  });
});
