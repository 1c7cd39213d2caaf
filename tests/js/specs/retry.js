import { expect } from 'chai';
import { times } from '../helpers/async.js';
import { client, expectFarFetchError, failure } from '../helpers/client.js';
import { outline, textFile } from '../helpers/data.js';
import { itWith } from '../helpers/environment.js';
import { mockFetch, spy, streamOf, thrower, withStatus } from '../helpers/mocks.js';
import { ECHO, NETWORK_ERROR, OK, script } from '../helpers/server.js';

const NOW = { delay: 0 };
const BUSY = { status: 503 };
const busyNow = withStatus(503, { 'Retry-After': '0' });

async function attempts(answer, options) {
  const fetch = mockFetch(answer);
  await client({ fetch }).fetch('/a', options).safe();
  return fetch.calls.length;
}

/** The wait that is announced after `failures` failed attempts; it is not sat out. */
async function announcedDelay(answer, retry, failures = 1) {
  let announced;
  const onRetry = ({ attempt, delay }) => {
    if (attempt < failures) return;
    announced = delay;
    call.abort();
  };
  const fetch = mockFetch(...times(failures - 1, () => busyNow), answer);
  const call = client({ fetch }).get('/a', { retry: { ...retry, onRetry } });
  await failure(call, 'abort');
  return announced;
}

describe('retry', () => {
  it('makes 3 more attempts by default, or as many as asked', async () => {
    for (const [retry, expected] of [
      [true, 4],
      [{}, 4],
      [0, 1],
      [1, 2],
      [{ retries: 5 }, 6],
    ]) {
      expect(await attempts(busyNow, { retry })).to.equal(expected);
    }
  });

  it('applies to the usual statuses, or to statusCodes', async () => {
    const retried = async (retry) => {
      const statuses = [200, 400, 401, 404, 408, 409, 429, 500, 501, 502, 503, 504];
      const counts = await Promise.all(
        statuses.map((status) => attempts(withStatus(status), { retry })),
      );
      return statuses.filter((_, index) => counts[index] > 1);
    };
    expect(await retried(NOW)).to.eql([408, 429, 500, 502, 503, 504]);
    expect(await retried({ ...NOW, statusCodes: [409] })).to.eql([409]);
  });

  it('applies to idempotent methods, or to methods', async () => {
    const retried = async (retry) => {
      const methods = ['GET', 'HEAD', 'PUT', 'DELETE', 'OPTIONS', 'POST', 'PATCH'];
      const counts = await Promise.all(
        methods.map((method) => attempts(busyNow, { method, retry })),
      );
      return methods.filter((_, index) => counts[index] > 1);
    };
    expect(await retried(true)).to.eql(['GET', 'HEAD', 'PUT', 'DELETE', 'OPTIONS']);
    expect(await retried({ methods: ['post'] })).to.eql(['POST']);
  });

  it('does not apply to bad JSON that the call parses by itself', async () => {
    const badJSON = () => new Response('{', { headers: { 'Content-Type': 'application/json' } });
    expect(await attempts(badJSON, { retry: NOW })).to.equal(1);
  });

  it("merges the call's settings into the client's", async () => {
    const fetch = mockFetch(withStatus(409));
    await failure(
      client({ fetch, retry: { ...NOW, statusCodes: [409] } }).get('/a', { retry: { retries: 1 } }),
      'status',
    );
    expect(fetch.calls).to.have.length(2);
  });

  describe('bodies', () => {
    it('are replayed whole', async () => {
      const replayed = async (options) => {
        const endpoint = await script(BUSY, ECHO);
        await client().post(endpoint.url, { ...options, retry: { ...NOW, methods: ['POST'] } });
        return (await endpoint.log()).map(({ body, parts }) => parts ?? body);
      };
      expect(await replayed({ data: { a: 'é' } })).to.eql(['{"a":"é"}', '{"a":"é"}']);
      expect(await replayed({ data: Uint8Array.of(97) })).to.eql(['a', 'a']);
      const [first, second] = await replayed({ data: { a: 1 }, files: textFile('a.txt') });
      expect(outline(second)).to.eql(['a=1', 'file@a.txt']);
      expect(second).to.eql(first);
    });

    itWith(
      'request streams',
      'that are one-shot streams are neither buffered nor retried',
      async () => {
        const body = streamOf('once');
        const fetch = mockFetch(busyNow);
        await failure(client({ fetch }).put('/a', { body, retry: true }), 'status');
        expect(fetch.calls).to.have.length(1);
        expect(fetch.calls[0].init).to.include({ body, duplex: 'half' });
      },
    );

    it('of discarded responses are cancelled', async () => {
      const endpoint = await script({ ...BUSY, type: 'text/html', body: 'half', hold: 'end' }, OK);
      await client().get(endpoint.url, { retry: NOW });
      await endpoint.closedEarly();
    });
  });

  describe('waits', () => {
    it('back off exponentially from 300 ms, with jitter', async () => {
      const sample = (failures) =>
        Promise.all(times(30, () => announcedDelay(withStatus(503), {}, failures)));
      const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
      const [first, third] = [await sample(1), await sample(3)];
      expect(mean(first)).to.be.within(75, 450);
      expect(mean(third)).to.be.above(2 * mean(first));
      expect(new Set(first).size).to.be.above(5);
    });

    it('are capped by maxDelay, however many there have been', async () => {
      expect(await announcedDelay(withStatus(503), { maxDelay: 7 })).to.be.within(0, 7);
      expect(await announcedDelay(withStatus(503), { retries: 100 }, 70)).to.be.within(1, 30_000);
    });

    it('really take the delay', async () => {
      const endpoint = await script(BUSY, OK);
      await client().get(endpoint.url, { retry: { delay: 100 } });
      const [first, second] = await endpoint.log();
      expect(second.time - first.time).to.be.at.least(90);
    });

    it('may come from a function of the attempt and the response', async () => {
      const delay = spy(async () => 0);
      const fetch = mockFetch(withStatus(503), thrower(new TypeError('down')), withStatus(200));
      await client({ fetch }).get('/a', { retry: { delay } });
      expect(delay.calls.map(([attempt, response]) => [attempt, response?.status])).to.eql([
        [1, 503],
        [2, undefined],
      ]);
    });
  });

  describe('Retry-After', () => {
    const delayFor = (value) =>
      announcedDelay(withStatus(429, { 'Retry-After': value }), { delay: 77 });
    const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toUTCString();

    it('may be seconds, a date or a past date', async () => {
      expect(await delayFor('2')).to.equal(2000);
      expect(await delayFor('30')).to.equal(30_000);
      expect(await delayFor(inSeconds(25))).to.be.within(10_000, 25_000);
      expect(await delayFor(inSeconds(-25))).to.equal(0);
    });
  });

  describe('callbacks', () => {
    it('let shouldRetry overrule the status, or leave it to the rules', async () => {
      const deciding = (verdict) => ({ retry: { ...NOW, shouldRetry: async () => verdict } });
      expect(await attempts(withStatus(404), deciding(true))).to.equal(4);
      expect(await attempts(busyNow, deciding(false))).to.equal(1);
      expect(await attempts(busyNow, deciding(undefined))).to.equal(4);
      expect(await attempts(busyNow, { ...deciding(true), method: 'POST' })).to.equal(1);
    });

    it('describe each failed attempt', async () => {
      const endpoint = await script({ ...BUSY, json: { wait: true } }, NETWORK_ERROR, BUSY);
      const [shouldRetry, onRetry] = [spy(), spy()];
      await failure(
        client().get(endpoint.url, { retry: { retries: 2, delay: 1, shouldRetry, onRetry } }),
        'status',
      );
      for (const { values } of [shouldRetry, onRetry]) {
        expect(values.map(({ attempt, kind }) => [attempt, kind])).to.eql([
          [1, 'status'],
          [2, 'network'],
        ]);
        expectFarFetchError(values[0].error, 'status', 503);
        expect(values[0].response.responseJSON).to.eql({ wait: true });
        expect(values[1].error).to.be.instanceOf(TypeError);
        expect(values[1].response).to.equal(undefined);
      }
      expect(onRetry.values.map(({ delay }) => delay)).to.eql([1, 1]);
    });
  });
});
