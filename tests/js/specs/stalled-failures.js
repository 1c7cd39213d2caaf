import { expect } from 'chai';
import { LIMIT, passLimit } from '../../support/clock.js';
import { sleep, until } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { mockFetch, spy, toBytes } from '../helpers/mocks.js';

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
  // The table of cases has this too, but WebKit can run it only with a mock.
  it('is refreshed as a 401', async () => {
    const refresh = spy(() => 'new');
    const fetch = mockFetch(stalled(401), () => Response.json(1));
    const ff = client({ fetch, retry: { delay: 0 }, auth: { bearer: 'old', refresh } });
    await pastFirstLimit(fetch, ff.get('/a', { timeout: LIMIT }));
    expect(refresh.calls).to.have.length(1);
  });
});
