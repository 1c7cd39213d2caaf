import { expect } from 'chai';
import { LIMIT, passLimit } from '../../support/clock.js';
import { MINUTES, never, rejection, sleep, until } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { mockFetch, spy, withStatus } from '../helpers/mocks.js';
import { STALL, STALL_IN_BODY, reply, script } from '../helpers/server.js';

for (const option of ['timeout', 'totalTimeout']) {
  describe(option, () => {
    it('fires when the headers or the body stall, signal or not, and closes the connection', async () => {
      const { signal } = new AbortController();
      const cases = [[STALL], [STALL_IN_BODY], [STALL_IN_BODY, signal]];
      for (const [stall, given] of cases) {
        const endpoint = await script(stall);
        const call = client().get(endpoint.url, { [option]: LIMIT, signal: given });
        const [error] = await Promise.all([failure(call, 'timeout'), endpoint.stallPastLimit()]);
        expect(error).to.be.instanceOf(DOMException).and.include({ name: 'TimeoutError' });
        await endpoint.closedEarly();
      }
    });

    it('covers a body that a body method reads', async () => {
      const endpoint = await script({ type: 'image/png', body: 'half', hold: 'end' });
      const call = client().get(endpoint.url, { [option]: LIMIT });
      const [error] = await Promise.all([rejection(call.blob()), endpoint.stallPastLimit()]);
      expect(error.name).to.equal('TimeoutError');
      await endpoint.closedEarly();
    });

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

  const WAITS = {
    beforeSend: { beforeSend: never },
    middleware: { middleware: [never] },
    backoff: { fetch: withStatus(503), retry: { delay: MINUTES } },
    refresh: { fetch: withStatus(401), auth: { bearer: 'old', refresh: never } },
  };
  for (const [phase, options] of Object.entries(WAITS)) {
    it(`let totalTimeout cut ${phase} short`, async () => {
      await failure(client(options).get('/echo', { totalTimeout: 20 }), 'timeout');
    });
  }
});
