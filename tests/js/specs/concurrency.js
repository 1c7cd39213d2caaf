import { expect } from 'chai';
import { never, times } from '../helpers/async.js';
import { client, expectUsable, failure } from '../helpers/client.js';
import { mockFetch, withStatus } from '../helpers/mocks.js';
import { EVENTS, reply, script } from '../helpers/server.js';

const oneAtATime = (options) => client({ concurrency: 1, ...options });
const numbersIn = (log) => log.map(({ body }) => Number(body));

describe('concurrency', () => {
  it('keeps the order of thousands of waiters', async () => {
    const fetch = mockFetch(withStatus(204));
    const ff = oneAtATime({ fetch });
    await Promise.all(times(3000, (data) => ff.post('/a', { data })));
    expect(numbersIn(fetch.calls.map(({ init }) => init))).to.eql(times(3000, Number));
  });

  it('holds a slot for a stream only until its headers', async () => {
    const endpoint = await script({ type: EVENTS, body: 'data: a\n\n', hold: 'end' });
    const ff = oneAtATime();
    const response = await ff.post(endpoint.url, { responseType: 'stream' });
    const events = ff.events(endpoint.url);
    await events.next();
    await expectUsable(ff);
    await Promise.all([response.body.cancel(), events.return()]);
  });

  it('is counted for each client, and skipped with false', async () => {
    const ff = oneAtATime();
    const blocker = ff.get('/a', { fetch: never }).safe();
    await expectUsable(oneAtATime());
    expect((await ff.get('/echo', { concurrency: false })).status).to.equal(200);
    blocker.abort();
  });

  it('frees the slot however a request ends', async () => {
    const ff = oneAtATime();
    await Promise.all([
      failure(ff.get('/malformed'), 'network'),
      failure(ff.get(reply({ status: 500 })), 'status'),
      failure(ff.get('/a', { fetch: never, timeout: 5 }), 'timeout'),
      failure(ff.get('/echo', { maxResponseSize: 1 }), 'limit'),
      ff.get(reply({ type: 'text/html', body: 'unread' })),
      expectUsable(ff),
    ]);
  });

  it('takes a waiter out of the queue when it is aborted or out of time', async () => {
    const fetch = mockFetch(never, withStatus(204));
    const ff = oneAtATime({ fetch });
    const controller = new AbortController();
    const calls = [{}, {}, { signal: controller.signal }, { totalTimeout: 5 }, {}].map(
      (options, data) => ff.post('/a', { ...options, data }),
    );
    calls[1].abort();
    controller.abort();
    await Promise.all([
      failure(calls[1], 'abort'),
      failure(calls[2], 'abort'),
      failure(calls[3], 'timeout'),
    ]);
    expect(fetch.calls).to.have.length(1);
    calls[0].abort();
    await Promise.all([failure(calls[0], 'abort'), calls[4]]);
    expect(numbersIn(fetch.calls.map(({ init }) => init))).to.eql([0, 4]);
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
