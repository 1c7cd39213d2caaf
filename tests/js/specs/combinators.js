import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { rejection } from '../helpers/async.js';
import { client, expectFarFetchError } from '../helpers/client.js';
import { STALL, reply, script } from '../helpers/server.js';

/** Starts a call that stalls and, once it has arrived, a call that gets `fields`. */
async function stalledAnd(fields) {
  const endpoint = await script(STALL);
  const stalled = client().get(endpoint.url);
  await endpoint.held();
  return { endpoint, calls: [stalled, client().get(reply(fields))] };
}

describe('FarFetch.all and FarFetch.race', () => {
  it('all keeps the order, and takes any iterable of calls, promises and values', async () => {
    const items = new Set([
      client()
        .get(reply({ json: 1, delay: 20 }))
        .json(),
      Promise.resolve(2),
      3,
    ]);
    expect(await FarFetch.all(items.values())).to.eql([1, 2, 3]);
    expect(await FarFetch.all([])).to.eql([]);
  });

  it("race aborts the losers, and leaves the winner's body readable", async () => {
    const { endpoint, calls } = await stalledAnd({
      type: 'text/html',
      chunks: ['a', 'b'],
      gap: 300,
    });
    expect(await (await FarFetch.race(calls)).text()).to.equal('ab');
    await endpoint.closedEarly();
  });

  for (const name of ['all', 'race']) {
    it(`${name} rejects with the first failure, and aborts the rest`, async () => {
      const { endpoint, calls } = await stalledAnd({ status: 500 });
      expectFarFetchError(await rejection(FarFetch[name](calls)), 'status', 500);
      await endpoint.closedEarly();
    });

    it(`${name} can be aborted`, async () => {
      const endpoint = await script(STALL);
      const group = FarFetch[name]([
        client().post(endpoint.url),
        client().post(endpoint.url).json(),
      ]);
      expect(group).to.be.instanceOf(Promise);
      await endpoint.held(2);
      group.abort('enough');
      expect(await rejection(group)).to.equal('enough');
      await endpoint.closedEarly(2);
    });

    it(`${name} rejects what is not iterable`, async () => {
      expect(await rejection(FarFetch[name](5))).to.be.instanceOf(TypeError);
    });
  }
});
