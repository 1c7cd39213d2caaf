// What must hold for the status of either kind of upload.
import { expect } from 'chai';
import { withVirtualClock } from '../../js/helpers/virtual-clock.js';

/** `open()` gives a site of `size` bytes whose second piece fails once. `start(site, options)` gives the call. */
export function itReportsItsStatus({ open, start, size, piece }) {
  it('says what the server has confirmed, and when it is reconnecting', async () => {
    const seen = [];
    const onUploadStatus = ({ confirmed, reconnecting }) => seen.push([confirmed, reconnecting]);
    await start(await open(), { onUploadStatus });
    expect(seen.slice(0, 3)).to.deep.equal([
      [0, false],
      [piece, false],
      [piece, true],
    ]);
    expect(seen.slice(3).filter(([, reconnecting]) => reconnecting)).to.deep.equal([]);
    expect(seen.at(-1)).to.deep.equal([size, false]);
  });

  it('outlasts an outage from its first request if it is patient', async () => {
    const [site, seen] = [await open(), []];
    await site.ask('act', { action: 'unplug' });
    await withVirtualClock(async (clock) => {
      clock.onTick = (now) => now >= 20_000 && site.ask('act', { action: 'plug-in' });
      await start(site, { patient: true, onUploadStatus: (status) => seen.push(status) });
    });
    expect(seen.slice(0, 2)).to.deep.equal([
      { confirmed: 0, reconnecting: true },
      { confirmed: 0, reconnecting: false },
    ]);
  });
}
