import { expect } from 'chai';
import { until } from '../../js/helpers/async.js';
import { failure } from '../../js/helpers/client.js';
import { itWith } from '../../js/helpers/environment.js';
import { withVirtualClock } from '../../js/helpers/virtual-clock.js';
import { HALF_WAY, SIZE } from '../cases/sizes.js';
import { sha256 } from '../helpers/bytes.js';
import { itIsPatient } from '../helpers/patience.js';
import { closeSites, expectArrived, openSite } from '../helpers/site.js';
import { itReportsItsStatus } from '../helpers/status.js';

async function openPlain(plan, options) {
  const site = await openSite({ size: SIZE, ...plan }, options);
  const hasStalled = async () => (await site.ask('traffic')).faultsLeft === 0;
  return { ...site, ff: site.client({ retry: undefined }), blob: await site.file(), hasStalled };
}

const open = (isStalling) =>
  openPlain({ faults: isStalling ? [{ at: HALF_WAY, ending: 'stall' }] : [] });

async function expectDownloaded(site, response) {
  expect(await sha256(await response.arrayBuffer())).to.equal((await site.ask('report')).sha256);
}

describe('with no option set, an upload by tus', () => {
  afterEach(closeSites);
  const start = (site, options) => site.ff.upload('/tus', site.blob, options);
  itIsPatient({ open, start, expectDone: expectArrived });
  itReportsItsStatus({
    size: SIZE,
    piece: 1e6,
    open: () =>
      openPlain({ rules: [{ method: 'PATCH', offset: 1e6, times: 1, reply: { status: 503 } }] }),
    start: (site, options) => start(site, { chunkSize: 1e6, ...options }),
  });

  it('is patient from its first request when it continues another', async () => {
    const site = await openPlain({
      hole: 100,
      rules: [{ method: 'HEAD', times: 20, reply: { status: 502 } }],
    });
    const uploadURL = new URL(await site.ask('begin-upload'), site.url).href;
    await expectArrived(site, await withVirtualClock(() => start(site, { uploadURL })));
  });

  it('waits out a Retry-After of minutes', async () => {
    const reply = { status: 503, headers: { 'Retry-After': '120' } };
    const site = await openPlain({ rules: [{ method: 'PATCH', times: 1, reply }] });
    await withVirtualClock(async (clock) => {
      let wait;
      const call = start(site, { retry: { onRetry: ({ delay }) => (wait = delay) } });
      expect(await until(() => wait)).to.equal(120_000);
      await clock.pass(wait);
      await expectArrived(site, await call);
    });
  });

  it('gives the server minutes to finish, once its answer has been late', async () => {
    const site = await openPlain({ rules: [{ method: 'PATCH', lose: 'silently' }] });
    const finishes = (count) => until(async () => (await site.ask('report')).finishes === count);
    await withVirtualClock(async (clock) => {
      const call = start(site);
      await finishes(1);
      await clock.pass(60_000);
      await finishes(2);
      await clock.pass(290_000);
      call.abort();
      await failure(call, 'abort');
      expect(await site.methods()).to.deep.equal(['POST', 'PATCH', 'HEAD', 'PATCH']);
    });
  });
});

describe('with no option set but resume, a download', () => {
  afterEach(closeSites);
  const start = (site, options) => site.ff.get('/file', { resume: true, ...options });
  async function expectDone(site, response) {
    await expectDownloaded(site, response);
    const { requests } = await site.ask('traffic');
    const wholes = requests.filter(({ method, status }) => method === 'GET' && status === 200);
    expect(wholes).to.have.length(1);
  }
  itIsPatient({ open, start, expectDone });

  it('is not patient with a server that has only ever failed', async () => {
    const site = await openPlain({ rules: [{ method: 'GET', reply: { status: 500 } }] });
    await withVirtualClock(() => failure(start(site), 'status'));
    expect(await site.methods()).to.have.length(4);
  });

  itWith('a browser', 'soon starts again if its ranges cannot be decoded', async () => {
    const plan = {
      faults: [{ at: HALF_WAY, ending: 'reset' }],
      file: { gzip: 'always', expose: ['ETag'] },
    };
    const site = await openPlain(plan, { crossOrigin: true });
    await withVirtualClock(async (clock) => {
      await expectDownloaded(site, await start(site));
      expect(clock.now).to.be.below(30_000);
    });
  });
});
