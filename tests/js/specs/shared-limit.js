import { expect } from 'chai';
import { SharedLimit } from 'far-fetch-wasm';
import { never, sleep, times } from '../helpers/async.js';
import { client, expectUsable, failure } from '../helpers/client.js';
import { mockFetch } from '../helpers/mocks.js';
import { STALL, script } from '../helpers/server.js';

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

  const TRANSPORTS = {
    'asFetch()': (api) => api.asFetch(),
    'a wrapper that waits first': (api) => (url, init) =>
      sleep(0).then(() => api.asFetch()(url, init)),
    'a child that sends through it too': (api) => api.extend({ fetch: api.asFetch() }).asFetch(),
  };
  for (const [name, transport] of Object.entries(TRANSPORTS)) {
    it(`holds, and does not hang, when a child sends through its parent by ${name}`, async () => {
      for (const own of [{}, { concurrency: 1 }]) {
        const endpoint = await script({ delay: 20 });
        const api = client({ sharedLimit: new SharedLimit(1), ...own });
        const child = api.extend({ fetch: transport(api) });
        await Promise.all([child, api, child, api].map((ff) => ff.get(endpoint.url)));
        expect((await endpoint.log()).map(({ inFlight }) => inFlight)).to.eql([1, 1, 1, 1]);
      }
    });
  }

  for (const [name, limit] of Object.entries({
    sharedLimit: () => new SharedLimit(1),
    concurrency: () => 1,
  })) {
    it(`as ${name} is freed by middleware that abandons next(), whose request goes on`, async () => {
      const [endpoint, ff] = [await script(STALL), client({ [name]: limit() })];
      let abandoned;
      async function answerFirst(request, next) {
        abandoned = next(request);
        await endpoint.held();
        return Response.json('cached');
      }
      expect(await ff.get(endpoint.url, { middleware: [answerFirst] }).json()).to.equal('cached');
      await expectUsable(ff);
      await endpoint.release();
      expect((await abandoned).status).to.equal(200);
    });
  }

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
