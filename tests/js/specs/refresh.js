import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { MINUTES, deferred, never, sleep, times, until } from '../helpers/async.js';
import { client, echoed, expectFarFetchError, failure } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { mockFetch, spy, streamOf, thrower, withStatus } from '../helpers/mocks.js';
import { reply, script } from '../helpers/server.js';

const NEEDS_NEW = { bearer: 'new', echo: true };
const withRefresh = (refresh, more) =>
  client({ auth: { bearer: 'old', refresh, refreshTimeout: MINUTES, ...more } });
const expect401 = async (call) => expectFarFetchError(await failure(call, 'status'), 'status', 401);

describe('refreshing a token', () => {
  it('follows a token that expires again and again', async () => {
    const id = crypto.randomUUID();
    let token;
    const refresh = spy(
      async ({ client: plain }) => ({ token } = await plain.post(`/token/${id}`).json()),
    );
    const ff = client({ auth: { bearer: () => token, refresh } });
    for (const round of [1, 2, 3]) {
      await ff.get(`/private/${id}`);
      expect((await echoed(ff.get(`/private/${id}`))).headers.authorization).to.equal(
        `Bearer ${token}`,
      );
      expect(refresh.calls).to.have.length(round);
      await client().delete(`/token/${id}`);
    }
    expect(refresh.receivers[0]).to.equal(ff);
  });

  it('happens once for fifty calls, and each is replayed once', async () => {
    const endpoint = await script(NEEDS_NEW);
    const refresh = spy(() => sleep(20).then(() => 'new'));
    const ff = withRefresh(refresh);
    const received = await Promise.all(
      times(50, (n) => echoed(ff.post(endpoint.url, { data: n }))),
    );
    expect(received.map(({ body }) => body)).to.eql(times(50, String));
    expect([refresh.calls.length, await endpoint.count()]).to.eql([1, 100]);
  });

  it('keeps a returned token for later calls', async () => {
    const endpoint = await script(NEEDS_NEW);
    const ff = withRefresh(() => 'new');
    await ff.get(endpoint.url);
    await ff.get(endpoint.url);
    expect(await endpoint.header('authorization')).to.eql([
      'Bearer old',
      'Bearer new',
      'Bearer new',
    ]);
  });

  it('gives way to a token that is set afterwards', async () => {
    const ff = withRefresh(() => 'new');
    await ff.get(reply(NEEDS_NEW));
    ff.setDefaultOptions({ auth: { bearer: 'other user' } });
    expect((await echoed(ff.get('/echo'))).headers.authorization).to.equal('Bearer other user');
  });

  it('is not repeated for a late 401', async () => {
    const slow = await script({ ...NEEDS_NEW, hold: 'headers' }, NEEDS_NEW);
    const refresh = spy(() => 'new');
    const ff = withRefresh(refresh);
    const late = ff.get(slow.url);
    await slow.held();
    await ff.get(reply(NEEDS_NEW));
    await slow.release();
    expect((await late).status).to.equal(200);
    expect(refresh.calls).to.have.length(1);
  });

  itWith('request streams', 'does not replay a one-shot stream', async () => {
    const fetch = mockFetch(withStatus(401));
    await expect401(withRefresh(() => 'new').post('/a', { fetch, body: streamOf('once') }));
    expect(fetch.calls).to.have.length(1);
  });

  it('gives refresh a client with the same defaults and no auth', async () => {
    let received;
    const refresh = spy(async (context) => {
      received = await echoed(context.client.get('/echo'));
      return 'new';
    });
    await withRefresh(refresh)
      .extend({ headers: { 'X-A': '1' } })
      .get(reply(NEEDS_NEW));
    expect(refresh.values[0].client).to.be.instanceOf(FarFetch);
    expect(received.headers).to.include({ 'x-a': '1' }).and.not.have.property('authorization');
  });

  const FAILURES = {
    throws: [thrower(new Error('own'))],
    rejects: [() => Promise.reject(new Error('own'))],
    'gets a 401 itself': [(context) => context.client.post(reply({ status: 401 }))],
    'gets a 401 on the outer client': [
      function refresh() {
        return this.post(reply({ status: 401 }));
      },
    ],
    'never settles': [never, { refreshTimeout: 50 }],
    'waits for itself through the outer client': [
      async function refresh() {
        await sleep(0);
        await this.post(reply({ status: 401 }));
      },
      { refreshTimeout: 100 },
    ],
  };
  for (const [title, [refresh, more]] of Object.entries(FAILURES)) {
    it(`gives each waiter its own 401 when refresh ${title}`, async () => {
      const endpoints = await Promise.all(times(3, (json) => script({ status: 401, json })));
      const ff = withRefresh(refresh, more);
      const errors = await Promise.all(endpoints.map(({ url }) => failure(ff.get(url), 'status')));
      expect(errors.map(({ status, response }) => [status, response.responseJSON])).to.eql(
        times(3, (n) => [401, n]),
      );
      expect(await Promise.all(endpoints.map(({ count }) => count()))).to.eql([1, 1, 1]);
    });
  }

  it('goes on when the call that started it is aborted', async () => {
    const token = deferred();
    const refresh = spy(() => token.promise);
    const ff = withRefresh(refresh);
    const first = ff.post(reply(NEEDS_NEW));
    await until(() => refresh.calls.length === 1);
    const second = ff.post(reply(NEEDS_NEW));
    first.abort();
    await failure(first, 'abort');
    token.resolve('new');
    expect((await second).status).to.equal(200);
    expect(refresh.calls).to.have.length(1);
  });
});
