import { expect } from 'chai';
import { LIMIT, passLimit } from '../../support/clock.js';
import { collectUntilFailure, sleep, until } from '../helpers/async.js';
import { client, expectFarFetchError, failure } from '../helpers/client.js';
import { mockFetch, spy, toBytes } from '../helpers/mocks.js';
import { OK, STALL_IN_BODY, TRICKLE, script } from '../helpers/server.js';

/** Its headers are there at once, so that no slow machine can time out before them. */
const stalled = (status) => () =>
  new Response(
    new ReadableStream({ start: (controller) => controller.enqueue(toBytes('{"a":')) }),
    {
      status,
      headers: { 'Content-Type': 'application/json' },
    },
  );

/** Lets `LIMIT` run out during the call's first attempt, and during no other. */
async function pastFirstLimit(fetch, call) {
  await Promise.all([
    call,
    until(() => fetch.calls.length > 0)
      .then(() => sleep(0))
      .then(passLimit),
  ]);
}

describe('a failing status whose body stalls', () => {
  const retry = { delay: 0 };

  for (const limit of ['timeout', 'idleTimeout', 'totalTimeout']) {
    it(`is that status after one request, under ${limit}`, async () => {
      const fetch = mockFetch(stalled(400));
      const errorHandler = spy();
      const call = client({ fetch, retry, errorHandler }).get('/a', {
        [limit]: 100,
        errorMsg: 'Failed',
      });
      const error = await failure(call, 'status');
      expectFarFetchError(error, 'status', 400);
      expect([error.response.responseJSON, await error.response.text()]).to.eql([null, '']);
      expect(fetch.calls).to.have.length(1);
      expect(errorHandler.values.map(({ kind }) => kind)).to.eql(['status']);
    });
  }

  it('loses its connection', async () => {
    const endpoint = await script({ ...TRICKLE, status: 400 });
    // The limit grows until the headers beat it, however busy the machine is.
    let timeout = 50;
    const { error } = await until(async () => {
      const result = await client()
        .get(endpoint.url, { timeout: (timeout *= 2) })
        .safe();
      return result.kind === 'status' && result;
    });
    expect(error.status).to.equal(400);
    await endpoint.closedEarly(await endpoint.count());
  });

  it('is that status for a stream too', async () => {
    const fetch = mockFetch(stalled(400));
    const { error } = await collectUntilFailure(
      client({ fetch, retry }).events('/a', { timeout: 100 }),
    );
    expectFarFetchError(error, 'status', 400);
    expect(fetch.calls).to.have.length(1);
  });

  it('is retried as that status', async () => {
    const onRetry = spy();
    const fetch = mockFetch(stalled(503), () => Response.json(1));
    const options = { timeout: LIMIT, retry: { ...retry, onRetry } };
    await pastFirstLimit(fetch, client({ fetch }).get('/a', options));
    expect([onRetry.values[0].kind, onRetry.values[0].response.status]).to.eql(['status', 503]);
  });

  it('is refreshed as a 401', async () => {
    const refresh = spy(() => 'new');
    const fetch = mockFetch(stalled(401), () => Response.json(1));
    const ff = client({ fetch, retry, auth: { bearer: 'old', refresh } });
    await pastFirstLimit(fetch, ff.get('/a', { timeout: LIMIT }));
    expect(refresh.calls).to.have.length(1);
  });

  it('is a timeout when validateStatus accepts the status', async () => {
    const options = { fetch: stalled(400), timeout: 100, validateStatus: () => true };
    await failure(client().get('/a', options), 'timeout');
  });

  it('is an abort when it is aborted', async () => {
    const endpoint = await script({ ...STALL_IN_BODY, status: 400 });
    const call = client().get(endpoint.url);
    await endpoint.held();
    call.abort();
    await failure(call, 'abort');
  });

  it('or breaks off is that status after one request', async () => {
    const endpoint = await script({ ...OK, status: 400, fail: 'truncate', gap: 50 });
    expectFarFetchError(
      await failure(client({ retry }).get(endpoint.url), 'status'),
      'status',
      400,
    );
    expect(await endpoint.count()).to.equal(1);
  });
});
