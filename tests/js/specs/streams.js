import { expect } from 'chai';
import { LIMIT } from '../../support/clock.js';
import { collect, rejection, sleep, times, until } from '../helpers/async.js';
import { client, expectFarFetchError } from '../helpers/client.js';
import { MIB } from '../helpers/data.js';
import { itWith } from '../helpers/environment.js';
import { inChunks, mockFetch, spy } from '../helpers/mocks.js';
import { EVENTS, NDJSON, STALL, reply, script } from '../helpers/server.js';

const FORMATS = {
  events: {
    type: EVENTS,
    frame: (text) => `data: ${text}\n\n`,
    valueOf: ({ data }) => JSON.parse(data),
  },
  ndjson: { type: NDJSON, frame: (text) => `${text}\n`, valueOf: (value) => value },
};

for (const [method, { type, frame, valueOf }] of Object.entries(FORMATS)) {
  describe(`${method}() as a stream`, () => {
    const open = (url, options, defaults) =>
      client(defaults)[method](url, { reconnect: false, ...options });
    const valuesOf = async (stream) => (await collect(stream)).map(valueOf);
    const numbers = (repeat) => ({ type, body: frame('{n}'), repeat });
    const ONE_THEN_WAIT = { type, body: frame(1), suffix: frame(2), hold: 'end' };

    it('gives each item as it arrives', async () => {
      const endpoint = await script(ONE_THEN_WAIT);
      const stream = open(endpoint.url);
      expect(valueOf((await stream.next()).value)).to.equal(1);
      await endpoint.release();
      expect(await valuesOf(stream)).to.eql([2]);
      expect(await stream.next()).to.eql({ done: true, value: undefined });
    });

    it('takes any method, body, headers and auth', async () => {
      const endpoint = await script({ ...numbers(3), bearer: 'new', chunkSize: 2 });
      const options = { method: 'POST', data: { prompt: 'hi' }, headers: { 'X-A': '1' } };
      const stream = open(endpoint.url, options, { auth: { bearer: 'old', refresh: () => 'new' } });
      expect(await valuesOf(stream)).to.eql([0, 1, 2]);
      const [, { body, headers }] = await endpoint.log();
      expect([body, headers['x-a']]).to.eql(['{"prompt":"hi"}', '1']);
    });

    it('connects only when first read', async () => {
      const fetch = mockFetch();
      const stream = open('/a', { fetch });
      await sleep(10);
      await stream.return();
      expect([await collect(stream), fetch.calls]).to.eql([[], []]);
    });

    it('answers overlapping reads in order', async () => {
      const stream = open(reply({ ...numbers(3), gap: 5 }));
      const results = await Promise.all(times(4, () => stream.next()));
      expect(results.map(({ done, value }) => (done ? 'done' : valueOf(value)))).to.eql([
        0,
        1,
        2,
        'done',
      ]);
    });

    it('closes the connection when the loop is left', async () => {
      const endpoint = await script(ONE_THEN_WAIT);
      for await (const item of open(endpoint.url)) if (item) break;
      const throwing = async () => {
        for await (const item of open(endpoint.url)) throw item;
      };
      expect(valueOf(await rejection(throwing()))).to.equal(1);
      await endpoint.closedEarly(2);
    });

    it('ends a pending read when the signal fires', async () => {
      const endpoint = await script(ONE_THEN_WAIT);
      const controller = new AbortController();
      const stream = open(endpoint.url, { signal: controller.signal, reconnect: true });
      await stream.next();
      const pending = rejection(stream.next());
      controller.abort('enough');
      expect(await pending).to.equal('enough');
      await endpoint.closedEarly();
    });

    it('closes the connection when the signal fires between reads', async () => {
      const endpoint = await script({ ...ONE_THEN_WAIT, body: frame(1) + frame(2) });
      const controller = new AbortController();
      const stream = open(endpoint.url, { signal: controller.signal });
      await stream.next();
      controller.abort('enough');
      await endpoint.closedEarly();
      expect(await rejection(stream.next())).to.equal('enough');
    });

    itWith('heap figures', 'closes the connection of an iterator that is dropped', async () => {
      const endpoint = await script(ONE_THEN_WAIT);
      const first = await open(endpoint.url).next();
      expect(valueOf(first.value)).to.equal(1);
      let isClosed = false;
      const closing = endpoint.closedEarly().finally(() => (isClosed = true));
      await until(() => (globalThis.gc(), isClosed));
      await closing;
    });

    itWith('heap figures', 'answers a read of an iterator that nothing else holds', async () => {
      const answer = inChunks([frame('1')], type);
      async function fetch() {
        for (let round = 0; round < 3; round++) await sleep(1).then(() => globalThis.gc());
        return answer();
      }
      expect(valueOf((await open('/a', { fetch }).next()).value)).to.equal(1);
    });

    itWith('backpressure', 'holds the server back for a slow reader', async () => {
      const endpoint = await script({ type, body: frame(`"${'x'.repeat(1000)}"`), repeat: true });
      const stream = open(endpoint.url);
      await stream.next();
      let sent;
      await until(async () => {
        const before = sent;
        await sleep(200);
        [{ sent }] = await endpoint.log();
        return sent === before || sent > 256 * MIB;
      });
      await stream.return();
      expect(sent).to.be.below(256 * MIB);
      await endpoint.closedEarly();
    });

    it('has timeout cover only the wait for headers', async () => {
      const [silent, slow] = await Promise.all([script(STALL), script(ONE_THEN_WAIT)]);
      const stream = open(slow.url, { timeout: LIMIT });
      expect(valueOf((await stream.next()).value)).to.equal(1);
      const rest = valuesOf(stream);
      const first = open(silent.url, { timeout: LIMIT }).next();
      const [error] = await Promise.all([rejection(first), silent.stallPastLimit()]);
      expect(error.name).to.equal('TimeoutError');
      await slow.release();
      expect(await rest).to.eql([2]);
      await silent.closedEarly();
    });

    it('throws for an error status, with the response, and tells errorHandler', async () => {
      const errorHandler = spy();
      const error = await rejection(
        open(reply({ status: 403, json: ['no'] }), { errorMsg: 'm' }, { errorHandler }).next(),
      );
      expectFarFetchError(error, 'status', 403);
      expect(error.response.responseJSON).to.eql(['no']);
      expect(errorHandler.values.map(({ kind }) => kind)).to.eql(['status']);
    });

    it('throws for a wrong content type, and closes the connection', async () => {
      const endpoint = await script({ type: 'text/html', body: '<p>', hold: 'end' });
      const error = await rejection(open(endpoint.url, { reconnect: true }).next());
      expectFarFetchError(error, 'decode', 200);
      expect(error.message).to.include('text/html');
      await endpoint.closedEarly();
    });

    it('reports bad options when read, not when opened', async () => {
      const stream = open('/a', { timeout: 'soon' });
      expect(await rejection(stream.next())).to.be.instanceOf(TypeError);
    });

    it('has retry apply to the connection, but never sends a POST twice', async () => {
      const endpoint = await script({ status: 503 }, numbers(1), { status: 503 });
      const retry = { delay: 0 };
      expect(await valuesOf(open(endpoint.url, { retry }))).to.eql([0]);
      expectFarFetchError(
        await rejection(open(endpoint.url, { retry, method: 'POST' }).next()),
        'status',
        503,
      );
      expect(await endpoint.count()).to.equal(3);
    });

    it('is empty for a 204', async () => {
      expect(await collect(open(reply({ status: 204 })))).to.eql([]);
    });

    it('is not bound by maxResponseSize, nor shared by dedupe', async () => {
      const endpoint = await script(numbers(100));
      const ff = client({ maxResponseSize: 10, dedupe: true, reconnect: false });
      const results = await Promise.all(times(2, () => collect(ff[method](endpoint.url))));
      expect([...results.map(({ length }) => length), await endpoint.count()]).to.eql([
        100, 100, 2,
      ]);
    });

    it('takes one very long line in many small chunks', async () => {
      // Scanning the line again for each chunk would read 120 GB.
      const [before, after] = frame('"|"').split('|');
      const fetch = inChunks([before, ...Array(15_000).fill('x'.repeat(1024)), after], type);
      const [value] = await valuesOf(open('/a', { fetch }));
      expect(value).to.have.length(15_000 * 1024);
    });
  });
}
