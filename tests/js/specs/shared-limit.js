import { expect } from 'chai';
import { SharedLimit } from 'far-fetch-wasm';
import { never, times } from '../helpers/async.js';
import { client, expectUsable, failure } from '../helpers/client.js';
import { mockFetch } from '../helpers/mocks.js';
import { script } from '../helpers/server.js';

describe('sharedLimit', () => {
  it('holds for unrelated clients and for children, whatever their own concurrency', async () => {
    const endpoint = await script({ delay: 20 });
    const sharedLimit = new SharedLimit(1);
    const parent = client({ sharedLimit });
    const clients = [
      parent,
      parent.extend(),
      parent.extend({ concurrency: 9 }),
      parent.extend({ concurrency: false }),
      client({ dynamicOptions: () => ({ sharedLimit }) }),
    ];
    await Promise.all(clients.map((ff) => ff.get(endpoint.url)));
    expect((await endpoint.log()).map(({ inFlight }) => inFlight)).to.eql([1, 1, 1, 1, 1]);
  });

  it("is not taken up by requests that wait in their own client's queue", async () => {
    const parent = client({ sharedLimit: new SharedLimit(2) });
    const busy = parent.extend({ concurrency: 1, fetch: never });
    const blockers = times(3, () => busy.get('/a').safe());
    await expectUsable(parent);
    blockers.forEach((blocker) => blocker.abort());
  });

  it('is apart from another, is left with false, and is freed by an abort', async () => {
    const ff = client({ sharedLimit: new SharedLimit(1) });
    const blocker = ff.get('/a', { fetch: never }).safe();
    await failure(ff.extend().get('/echo', { totalTimeout: 20 }), 'timeout');
    await expectUsable(ff.extend({ sharedLimit: new SharedLimit(1) }));
    await expectUsable(ff.extend({ sharedLimit: false }));
    blocker.abort();
    await expectUsable(ff.extend());
  });

  it('refuses what is no SharedLimit or allows nothing, before sending', async () => {
    const fetch = mockFetch();
    const limits = [0, 1.5, '2', undefined].map((requests) => new SharedLimit(requests));
    for (const sharedLimit of [2, { requests: 2 }, new Map(), ...limits]) {
      const error = await failure(client({ fetch }).get('/a', { sharedLimit }), 'usage');
      expect(error.message).to.include('`sharedLimit');
    }
    expect(fetch.calls).to.eql([]);
  });
});
