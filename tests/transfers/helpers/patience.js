// What must hold for any kind of transfer that has no option set.
import { expect } from 'chai';
import { sleep, until } from '../../js/helpers/async.js';
import { failure } from '../../js/helpers/client.js';
import { withVirtualClock } from '../../js/helpers/virtual-clock.js';

const [SECOND, MINUTE] = [1000, 60_000];

/**
 * `open(isStalling)` gives a site that stalls half way, or has no fault. `start(site, options)` gives
 * the call, and `expectDone(site, response)` checks the outcome.
 */
export function itIsPatient({ open, start, expectDone }) {
  /** Runs `test` once the transfer has stalled, and all else that was in flight has ended. */
  async function afterStall(options, test) {
    const site = await open(true);
    await withVirtualClock(async (clock) => {
      const [attempts, log] = [[], ({ kind }) => attempts.push({ kind, at: clock.now })];
      const call = start(site, { log, ...options });
      call.catch(() => {});
      await until(() => site.hasStalled());
      await sleep(200);
      const failures = () => attempts.filter(({ kind }) => kind);
      await test({ site, clock, call, failures });
    });
  }
  const unplug = (site) => site.ask('act', { action: 'unplug' });

  for (const outage of [20 * SECOND, 280 * SECOND]) {
    it(`outlasts a server that is away for ${outage / SECOND} seconds`, () =>
      afterStall({}, async ({ site, clock, call, failures }) => {
        clock.onTick = (now) => now >= outage && site.ask('act', { action: 'plug-in' });
        await unplug(site);
        await expectDone(site, await call);
        expect(failures().at(-1).at).to.be.at.least(outage - 10 * SECOND);
      }));
  }

  it('gives up after five minutes, with tries at most ten seconds apart', () =>
    afterStall({}, async ({ site, call, failures }) => {
      await unplug(site);
      const error = await failure(call, 'network');
      expect(error.message).not.to.include('CORS');
      const times = failures().map(({ at }) => at);
      const gaps = times.slice(1).map((time, index) => time - times[index]);
      expect(times.at(-1)).to.be.within(5 * MINUTE - SECOND, 5 * MINUTE + 20 * SECOND);
      expect(Math.max(...gaps)).to.be.within(5 * SECOND, 10 * SECOND);
    }));

  it('obeys a number of retries', () =>
    afterStall({ retry: 3 }, async ({ site, clock, call }) => {
      await unplug(site);
      await failure(call, 'network');
      expect(clock.now).to.be.below(10 * SECOND);
    }));

  it('fails within seconds if its server has never answered', async () => {
    const site = await open(false);
    await unplug(site);
    await withVirtualClock(async (clock) => {
      await failure(start(site), 'network');
      expect(clock.now).to.be.within(SECOND, 2100);
    });
  });

  it('notices after a minute that the link has fallen silent', () =>
    afterStall({}, async ({ site, clock, call, failures }) => {
      await clock.pass(59 * SECOND);
      expect(failures()).to.deep.equal([]);
      await clock.pass(2 * SECOND);
      await expectDone(site, await call);
    }));

  it('waits for ever under idleTimeout: false', () =>
    afterStall({ idleTimeout: false }, async ({ site, clock, call }) => {
      const before = await site.methods();
      await clock.pass(60 * MINUTE);
      await sleep(100);
      expect(await site.methods()).to.deep.equal(before);
      call.abort();
    }));
}
