import { expect } from 'chai';
import { has, target } from '../../js/helpers/environment.js';
import { heapBytes, wasmBytes } from '../../js/helpers/memory.js';
import { expectSteadyProgress, readOriginal, sha256 } from '../helpers/bytes.js';
import { closeSites, command, expectArrived, openSite } from '../helpers/site.js';

const SIZE = 200e6;
const PLAN = { size: SIZE, cuts: { count: 20, seed: 20 } };
// WebKit takes in bytes at the speed of loopback, and at a cut it drops all that the page has not
// read. The page keeps up with a link that is poor enough to be cut.
const DOWNLOAD_PLAN = { ...PLAN, waitsForReader: target === 'webkit' };

/** Collects progress, and notes how much more memory is in use once most of the file has passed. */
function watch() {
  const inUse = () => wasmBytes() + (has('heap figures') ? heapBytes() : 0);
  const watcher = { reports: [], growth: undefined };
  let before;
  watcher.onProgress = (report) => {
    before ??= inUse();
    if (report.loaded > 0.9 * SIZE) watcher.growth ??= inUse() - before;
    watcher.reports.push(report);
  };
  return watcher;
}

async function expectLittleWaste(title, { bytes, faultsLeft }) {
  await command('print', { text: `${title}: ${(bytes / SIZE).toFixed(3)} times its bytes` });
  expect(faultsLeft).to.equal(0);
  expect(bytes).to.be.within(SIZE, 1.2 * SIZE);
}

describe('200 MB with 20 cuts', function () {
  this.timeout(170_000);
  afterEach(closeSites);

  it('is uploaded intact, with little sent twice and nothing kept', async () => {
    const site = await openSite(PLAN);
    const watcher = watch();
    const options = { onUploadProgress: watcher.onProgress };
    const response = await site.client().upload('/tus', await site.file(), options);
    await expectLittleWaste('upload', await expectArrived(site, response));
    expectSteadyProgress(watcher.reports, SIZE);
    expect(watcher.growth).to.be.below(SIZE / 4);
  });

  it('is downloaded intact, with little sent twice', async () => {
    const site = await openSite(DOWNLOAD_PLAN);
    const onDownloadProgress = ({ loaded }) => site.noteRead(loaded);
    const options = { resume: true, maxResponseSize: SIZE, onDownloadProgress };
    const bytes = await site.client().get('/file', options).arrayBuffer();
    const report = await site.ask('report');
    expect(await sha256(bytes)).to.equal(report.sha256);
    await expectLittleWaste('download', report);
  });

  it('is streamed intact, with little sent twice and nothing kept', async () => {
    const site = await openSite(DOWNLOAD_PLAN);
    const watcher = watch();
    const options = {
      resume: true,
      responseType: 'stream',
      onDownloadProgress: watcher.onProgress,
    };
    const { body } = await site.client().get('/file', options);
    expect(await readOriginal(site, body)).to.deep.equal({ length: SIZE, error: undefined });
    await expectLittleWaste('stream', await site.ask('traffic'));
    expectSteadyProgress(watcher.reports, SIZE);
    expect(watcher.growth).to.be.below(SIZE / 4);
  });
});
