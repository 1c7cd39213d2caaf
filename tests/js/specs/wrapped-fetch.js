import { expect } from 'chai';
import { MINUTES, rejection, until } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { MIB, largeFile } from '../helpers/data.js';
import { mockFetch, thrower, untilAborted, withReplaced } from '../helpers/mocks.js';
import { EVENTS, OK, STALL, TRICKLE, script } from '../helpers/server.js';

const { fetch: platformFetch } = globalThis;
const copyingFetch = (url, init) => platformFetch(url, { ...init });

describe('a fetch that copies its init', () => {
  const ff = client({ fetch: copyingFetch });

  const WRAPPERS = {
    'a spread': copyingFetch,
    'Object.assign': (url, init) => platformFetch(url, Object.assign({}, init)),
    'a spread after an await': async (url, init) => {
      await Promise.resolve();
      return copyingFetch(url, init);
    },
  };
  for (const [title, fetch] of Object.entries(WRAPPERS)) {
    it(`by ${title} closes its connection on abort()`, async () => {
      const endpoint = await script(STALL);
      const call = client({ fetch }).get(endpoint.url);
      await endpoint.held();
      call.abort();
      await failure(call, 'abort');
      await endpoint.closedEarly();
    });
  }

  it('closes its connection as the global fetch too', async () => {
    const endpoint = await script(STALL);
    await withReplaced(globalThis, 'fetch', copyingFetch, async () => {
      const call = client().get(endpoint.url);
      await endpoint.held();
      call.abort();
      await failure(call, 'abort');
    });
    await endpoint.closedEarly();
  });

  for (const limit of ['timeout', 'totalTimeout']) {
    it(`sees the signal fire on a ${limit}`, async () => {
      let copy;
      const fetch = (url, init) => untilAborted(url, (copy = { ...init }));
      await failure(client({ fetch }).get('/a', { [limit]: 5 }), 'timeout');
      expect(copy.signal.aborted).to.equal(true);
    });
  }

  it('stops an upload that is aborted', async () => {
    const endpoint = await script({ ...OK, readPause: 5 });
    const call = ff.post(endpoint.url, { data: largeFile(20), timeout: MINUTES });
    await until(async () => (await endpoint.log())[0]?.size > 0);
    call.abort();
    await failure(call, 'abort');
    const [{ size }] = await endpoint.closedEarly();
    expect(size).to.be.below(20 * MIB);
  });

  it('stops a body that is aborted or too large', async () => {
    const endpoint = await script(TRICKLE);
    const call = ff.get(endpoint.url);
    await until(async () => (await endpoint.log())[0]?.sent > 1);
    call.abort();
    await failure(call, 'abort');
    await failure(ff.get(endpoint.url, { maxResponseSize: 2 }), 'limit');
    await endpoint.closedEarly(2);
  });

  it('closes a stream that is left before its headers, and a shared request', async () => {
    const endpoint = await script({ type: EVENTS, hold: 'headers' });
    const events = ff.events(endpoint.url);
    const waiting = events.next();
    await endpoint.held();
    await Promise.all([events.return(), waiting]);
    await endpoint.closedEarly();

    const calls = [1, 2].map(() => ff.get(endpoint.url, { dedupe: true }));
    await endpoint.held();
    for (const call of calls) call.abort();
    await endpoint.closedEarly(2);
  });

  it('leaves a mock with no signal among its keys, however the request ended', async () => {
    const ENDINGS = [
      [undefined, (call) => call],
      [thrower(new TypeError('offline')), rejection],
      [untilAborted, (call) => (call.abort(), rejection(call))],
    ];
    for (const [answer, end] of ENDINGS) {
      const fetch = mockFetch(answer);
      await end(client({ fetch }).get('/a'));
      expect(fetch.calls.map(({ init }) => Object.keys(init))).to.eql([['method']]);
    }
  });

  it('may freeze the init that it gets', async () => {
    const fetch = (url, init) => platformFetch(url, Object.freeze(init));
    expect((await client({ fetch }).get('/echo')).status).to.equal(200);
  });
});
