// The queue on each platform's own storage, locks and digests. tests/queue has its rules.
import { expect } from 'chai';
import { UploadQueue } from 'far-fetch-wasm/uploads';
import { until } from '../../js/helpers/async.js';
import { HALF_WAY, SIZE } from '../cases/sizes.js';
import { closeSites, expectArrived, openSite } from '../helpers/site.js';

describe('an upload queue', () => {
  afterEach(closeSites);

  it('goes on with a paused file when that is added again, and then skips it', async () => {
    const site = await openSite({ size: SIZE, faults: [{ at: HALF_WAY, ending: 'stall' }] });
    const [file, options] = [await site.file(), { storage: () => sessionStorage, name: site.url }];
    const queue = new UploadQueue(site.client(), '/tus', options);
    queue.add(file);
    await until(async () => (await site.ask('traffic')).faultsLeft === 0);
    queue.pause();
    for (const files of [[], [file], [file]]) {
      queue.add(files);
      await queue.settled();
    }
    expect(queue.items.map(({ state }) => state)).to.deep.equal(['done']);
    expect((await expectArrived(site, queue.items[0])).uploads).to.have.length(1);
    queue.clear();
  });
});
