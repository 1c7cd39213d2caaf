import { expect } from 'chai';
import { never, times } from '../helpers/async.js';
import { client, expectUsable } from '../helpers/client.js';
import { mockFetch, withStatus } from '../helpers/mocks.js';
import { reply } from '../helpers/server.js';

const oneAtATime = (options) => client({ concurrency: 1, ...options });
const numbersIn = (log) => log.map(({ body }) => Number(body));

describe('concurrency', () => {
  it('keeps the order of thousands of waiters', async () => {
    const fetch = mockFetch(withStatus(204));
    const ff = oneAtATime({ fetch });
    await Promise.all(times(3000, (data) => ff.post('/a', { data })));
    expect(numbersIn(fetch.calls.map(({ init }) => init))).to.eql(times(3000, Number));
  });

  it('is counted for each client, and skipped with false', async () => {
    const ff = oneAtATime();
    const blocker = ff.get('/a', { fetch: never }).safe();
    await expectUsable(oneAtATime());
    expect((await ff.get('/echo', { concurrency: false })).status).to.equal(200);
    blocker.abort();
  });

  it('frees the slot of a body that is left unread', async () => {
    const ff = oneAtATime();
    await Promise.all([ff.get(reply({ type: 'text/html', body: 'unread' })), expectUsable(ff)]);
  });

  it('passes the slot on when the waiter it was meant for is aborted at that moment', async () => {
    const ff = oneAtATime();
    const outcomes = times(2, () => ff.get('/a', { fetch: never }).safe());
    const last = expectUsable(ff);
    for (const outcome of outcomes) outcome.abort();
    await last;
  });

  it('cannot deadlock with middleware or hooks that make their own requests', async () => {
    const ff = oneAtATime({ afterSend: () => ff.get('/echo', { globalAfterSend: false }) });
    const around = async (request, next) => {
      await expectUsable(ff);
      const response = await next(request);
      await expectUsable(ff);
      return response;
    };
    const responses = await Promise.all(times(2, () => ff.get('/echo', { middleware: [around] })));
    expect(responses.map(({ status }) => status)).to.eql([200, 200]);
  });
});
