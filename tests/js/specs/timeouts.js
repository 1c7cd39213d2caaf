import { expect } from 'chai';
import { LIMIT, passLimit } from '../../support/clock.js';
import { MINUTES, never, sleep, until } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { mockFetch, spy, withStatus } from '../helpers/mocks.js';
import { reply } from '../helpers/server.js';

for (const option of ['timeout', 'totalTimeout']) {
  describe(option, () => {
    it('does not cover a body that is left to the caller', async () => {
      let signal;
      const fetch = (_url, init) => {
        ({ signal } = init);
        return new Response(new ReadableStream());
      };
      await client({ fetch }).get('/a', { [option]: 20 });
      await sleep(60);
      expect(signal.aborted).to.equal(false);
    });

    it('fires even when fetch ignores its signal', async () => {
      await failure(client({ fetch: never }).get('/a', { [option]: 5 }), 'timeout');
    });

    it('is no limit when 0, false or beyond what a timer holds', async () => {
      const values = [0, false, 2 ** 31, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER, Infinity];
      const calls = values.map((value) =>
        client({ [option]: 1 }).post(reply({ delay: 50 }), { [option]: value }),
      );
      for (const response of await Promise.all(calls)) expect(response.status).to.equal(200);
    });
  });
}

describe('timeouts and retries', () => {
  it('do not count hooks or backoff against one attempt', async () => {
    const fetch = mockFetch(withStatus(503), withStatus(200));
    const ff = client({ fetch, beforeSend: () => sleep(0).then(passLimit) });
    const onRetry = spy();
    const call = ff.get('/a', { timeout: LIMIT, retry: { retries: 1, delay: LIMIT, onRetry } });
    await until(() => onRetry.calls.length > 0);
    // This ends the backoff, and would end a timeout that ran through it.
    passLimit();
    expect((await call).status).to.equal(200);
  });

  it("let dynamicOptions replace the client's totalTimeout", async () => {
    const timed = (totalTimeout, dynamic) =>
      client({ totalTimeout, dynamicOptions: () => ({ totalTimeout: dynamic }) });
    await failure(timed(MINUTES, 20).get('/a', { fetch: never }), 'timeout');
    const fetch = () => sleep(60).then(withStatus(204));
    expect((await timed(20, false).get('/a', { fetch })).status).to.equal(204);
  });

  it('let totalTimeout cut beforeSend short', async () => {
    await failure(client({ beforeSend: never }).get('/echo', { totalTimeout: 20 }), 'timeout');
  });
});
