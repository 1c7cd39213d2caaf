// The link really drops. What the browser says about it is played here, as no page can switch its
// network off; tests/playground does the same with Chromium's own offline mode.
import { expect } from 'chai';
import { sleep, until } from '../../js/helpers/async.js';
import { failure } from '../../js/helpers/client.js';
import { describeWith } from '../../js/helpers/environment.js';
import { CHUNK_SIZE as chunkSize, HALF_WAY, SIZE } from '../cases/sizes.js';
import { sha256 } from '../helpers/bytes.js';
import { closeSites, expectArrived, openSite } from '../helpers/site.js';

const STALLING = { size: SIZE, faults: [{ at: HALF_WAY, ending: 'stall' }] };

function announce(isOnline) {
  Object.defineProperty(navigator, 'onLine', { value: isOnline, configurable: true });
  dispatchEvent(new Event(isOnline ? 'online' : 'offline'));
}

async function goOffline(site) {
  await until(async () => (await site.ask('traffic')).faultsLeft === 0);
  announce(false);
  await site.ask('act', { action: 'unplug' });
  // Hundreds of times as long as all the retries would take.
  await sleep(500);
}

async function comeBack(site) {
  await site.ask('act', { action: 'plug-in' });
  announce(true);
}

describeWith('a page', 'while the browser is offline', () => {
  afterEach(async () => {
    delete navigator.onLine;
    await closeSites();
  });

  it('an upload waits, and then finishes', async () => {
    const site = await openSite(STALLING);
    const call = site.client().upload('/tus', await site.file(), { chunkSize });
    await goOffline(site);
    await comeBack(site);
    expect((await expectArrived(site, await call)).uploads).to.have.length(1);
  });

  it('a download waits, and then finishes', async () => {
    const site = await openSite(STALLING);
    const bytes = site.client().get('/file', { resume: true }).arrayBuffer();
    await goOffline(site);
    await comeBack(site);
    expect(await sha256(await bytes)).to.equal((await site.ask('report')).sha256);
  });

  it('a waiting upload can be aborted', async () => {
    const site = await openSite(STALLING);
    const call = site.client().upload('/tus', await site.file(), { chunkSize });
    await goOffline(site);
    call.abort();
    await failure(call, 'abort');
  });

  it('an upload still reaches a server that can be reached, as on loopback', async () => {
    const site = await openSite({ size: SIZE, faults: [{ at: HALF_WAY, ending: 'cut' }] });
    announce(false);
    await expectArrived(site, await site.client().upload('/tus', await site.file(), { chunkSize }));
  });
});
