import { expect } from 'chai';
import { rejection, sleep, until } from '../../js/helpers/async.js';
import { failure } from '../../js/helpers/client.js';
import { HALF_WAY, SIZE } from '../cases/sizes.js';
import { readOriginal, sha256 } from '../helpers/bytes.js';
import { closeSites, openSite } from '../helpers/site.js';

const CUT = { size: SIZE, faults: [{ at: HALF_WAY, ending: 'cut' }] };
const STALL = { size: SIZE, faults: [{ at: HALF_WAY, ending: 'stall' }] };

describe('resume', () => {
  afterEach(closeSites);

  it('covers a body that is read after the call, with no retry option at all', async () => {
    const site = await openSite(CUT);
    const response = await site.client({ resume: true, retry: undefined }).get('/file');
    const blob = await response.blob();
    expect(blob.type).to.equal('application/octet-stream');
    expect(await sha256(await blob.arrayBuffer())).to.equal((await site.ask('report')).sha256);
  });

  it('starts such a body again if the file has changed', async () => {
    const faults = [{ at: HALF_WAY, action: 'change-file', ending: 'cut' }];
    const site = await openSite({ size: SIZE, faults });
    const response = await site.client().get('/file', { resume: true });
    expect(await sha256(await response.arrayBuffer())).to.equal((await site.ask('report')).sha256);
    expect(response.headers.get('ETag')).to.equal('"v1"');
  });

  it('earns its retries anew once it has started again', async () => {
    const cuts = [1, 2, 3, 4, 5, 6].map((step) => ({ at: step * 400_000, ending: 'cut', skip: 1 }));
    const faults = [...cuts, { at: 2_900_000, action: 'change-file', ending: 'cut' }];
    const site = await openSite({ size: SIZE, faults, waitsForReader: true });
    const onDownloadProgress = ({ loaded }) => site.noteRead(loaded);
    const bytes = await site
      .client()
      .get('/file', { resume: true, onDownloadProgress })
      .arrayBuffer();
    expect(await site.ask('report')).to.include({ sha256: await sha256(bytes), faultsLeft: 0 });
  });

  it('runs hooks once', async () => {
    const site = await openSite(CUT);
    const seen = [];
    const ff = site.client({
      beforeSend: () => void seen.push('before'),
      afterSend: () => void seen.push('after'),
    });
    await ff.get('/file', { resume: true }).arrayBuffer();
    expect(seen).to.deep.equal(['before', 'after']);
    expect(await site.methods()).to.have.length(2);
  });

  for (const [title, options] of [
    ['under retry: false', { retry: false }],
    ['if shouldRetry says no', { retry: { shouldRetry: () => false } }],
    ['for a POST', { method: 'POST' }],
  ]) {
    it(`does nothing ${title}`, async () => {
      const site = await openSite(CUT);
      await rejection(
        site
          .client()
          .fetch('/file', { resume: true, ...options })
          .arrayBuffer(),
      );
      expect(await site.methods()).to.have.length(1);
    });
  }

  it('never changes a Range of the caller that has an end', async () => {
    const site = await openSite(CUT);
    const options = { resume: true, headers: { Range: 'bytes=1000-2999999' } };
    const bytes = await site.client().get('/file', options).arrayBuffer();
    expect(await sha256(bytes)).to.equal(await site.ask('hash-original', { from: 1000, to: 3e6 }));
    const { requests } = await site.ask('traffic');
    for (const { headers } of requests) expect(headers.range).to.equal('bytes=1000-2999999');
  });

  it("counts only the body towards maxResponseSize, under the caller's Range", async () => {
    const site = await openSite(CUT);
    const headers = { Range: 'bytes=1000000-' };
    const options = { resume: true, headers, maxResponseSize: SIZE - 1e6 };
    const bytes = await site.client().get('/file', options).arrayBuffer();
    expect(await sha256(bytes)).to.equal(await site.ask('hash-original', { from: 1e6, to: SIZE }));
  });

  for (const [title, file] of [
    ['is always cut at the same byte', {}],
    ['is always cut, and the server ignores Range', { ranges: 'ignored' }],
    ['is always cut, and has no validator', { validator: 'none' }],
  ]) {
    it(`gives up on a file that ${title}`, async () => {
      const faults = [{ at: 100_000, ending: 'cut', always: true }];
      const site = await openSite({ size: SIZE, faults, file });
      await failure(site.client().get('/file', { resume: true }), 'network');
      expect(await site.methods()).to.have.length.below(20);
    });
  }

  it('gives up on a file that changes whenever it is read', async () => {
    const faults = [{ at: 100_000, action: 'change-file', ending: 'cut', always: true }];
    const site = await openSite({ size: SIZE, faults });
    await failure(site.client().get('/file', { resume: true }), 'network');
    expect(await site.methods()).to.have.length.below(20);
  });

  it('reports the status of a file that has gone', async () => {
    const site = await openSite({
      ...CUT,
      rules: [{ method: 'GET', skip: 1, reply: { status: 404 } }],
    });
    const error = await failure(site.client().get('/file', { resume: true }), 'status');
    expect(error.response.status).to.equal(404);
  });

  it('counts all the parts towards maxResponseSize', async () => {
    const faults = [{ at: HALF_WAY, ending: 'reset' }];
    const site = await openSite({ size: SIZE, faults, file: { chunked: true } });
    await failure(site.client().get('/file', { resume: true, maxResponseSize: SIZE - 1 }), 'limit');
  });

  it('continues after the timeout of an attempt', async () => {
    const site = await openSite(STALL);
    const bytes = await site.client().get('/file', { resume: true, timeout: 1000 }).arrayBuffer();
    const report = await site.ask('report');
    expect(await sha256(bytes)).to.equal(report.sha256);
    expect(report.requests.at(-1).status).to.equal(206);
  });

  it('continues a stream inside one slot of concurrency', async () => {
    const site = await openSite(CUT);
    const ff = site.client({ concurrency: 1, dedupe: true });
    const { body } = await ff.get('/file', { resume: true, responseType: 'stream' });
    expect(await readOriginal(site, body)).to.deep.equal({ length: SIZE, error: undefined });
  });

  it('asks for no more once a stream is aborted', async () => {
    const site = await openSite(STALL);
    const call = site.client().get('/file', { resume: true, responseType: 'stream' });
    const reading = readOriginal(site, (await call).body);
    await until(async () => (await site.ask('traffic')).faultsLeft === 0);
    call.abort();
    expect((await reading).error.name).to.equal('AbortError');
    await sleep(100);
    expect(await site.methods()).to.have.length(1);
  });
});
