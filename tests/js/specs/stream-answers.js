import { expect } from 'chai';
import { collect, collectUntilFailure, never, rejection, sleep, until } from '../helpers/async.js';
import { client, expectFarFetchError, expectRefused } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { inChunks, mockFetch, spy, thrower } from '../helpers/mocks.js';
import {
  EVENTS,
  NDJSON,
  NETWORK_ERROR,
  TRICKLE,
  endless,
  reply,
  script,
} from '../helpers/server.js';

const STOP = { status: 204 };
const oneEvent = (data) => ({ type: EVENTS, body: `retry: 1\ndata: ${data}\n\n` });
const dataOf = async (stream) => (await collect(stream)).map(({ data }) => data);

describe('the parsers of ndjson()', () => {
  const lines = reply({ type: NDJSON, body: '9007199254740993\r\n\n2' });

  it('read each line, by the parser for JSON', async () => {
    const parser = spy((text) => BigInt(text));
    const ff = client({ parsers: { 'application/json': parser } });
    expect(await collect(ff.ndjson(lines))).to.eql([9007199254740993n, 2n]);
    expect(parser.values).to.eql(['9007199254740993', '2']);
    expect([parser.receivers[0], parser.calls[0][1].status]).to.eql([ff, 200]);
  });

  it("prefer the one for the response's own type, and may be async", async () => {
    const parsers = { 'application/json': () => 'general', [NDJSON]: async (text) => text.length };
    expect(await collect(client({ parsers }).ndjson(lines))).to.eql([16, 1]);
  });

  it('end the stream with what they throw, after the lines before', async () => {
    const own = new Error('own');
    const parsers = { 'application/json': (text) => (text === '2' ? thrower(own)() : text) };
    const { items, error } = await collectUntilFailure(client({ parsers }).ndjson(lines));
    expect(items).to.eql(['9007199254740993']);
    expect(error).to.equal(own);
  });
});

describe('a stream of the wrong type', () => {
  it('keeps a text body for the error', async () => {
    const { error } = await collectUntilFailure(
      client().events(reply({ type: 'text/plain', body: 'No credit' })),
    );
    expect(error.response.responseText).to.equal('No credit');
  });

  it('fails, and closes, when that body has no end', async () => {
    for (const [answer, options] of [
      [endless({ type: 'application/json', body: ' ' }), { maxResponseSize: 1000 }],
      [TRICKLE, {}],
    ]) {
      const endpoint = await script(answer);
      const { error } = await collectUntilFailure(client().events(endpoint.url, options));
      expectFarFetchError(error, 'decode', 200);
      await endpoint.closedEarly();
    }
  });

  for (const type of ['application/json-seq', 'application/geo+json-seq']) {
    it(`is named when ndjson() gets ${type}`, async () => {
      const { error } = await collectUntilFailure(
        client().ndjson(reply({ type, body: '\x1e1\n' })),
      );
      expectFarFetchError(error, 'decode', 200);
      expect(error.message).to.include(type);
      expect(error.line).to.equal(undefined);
    });
  }
});

describe('the connections of events()', () => {
  it("ask for no-store, unless the caller's own cache mode says otherwise", async () => {
    const fetch = mockFetch(inChunks([], EVENTS));
    const ff = client({ fetch, reconnect: false });
    await collect(ff.events('/a'));
    await collect(ff.events('/a', { cache: 'default' }));
    expect(fetch.calls.map(({ init }) => init.cache)).to.eql(['no-store', 'default']);
  });

  itWith('a browser', 'are not answered from the HTTP cache', async () => {
    const headers = { 'Cache-Control': 'max-age=600' };
    const endpoint = await script({ ...oneEvent('a'), headers }, { ...oneEvent('b'), headers });
    const events = client().events(endpoint.url);
    const received = [await events.next(), await events.next()];
    await events.return();
    expect(received.map(({ value }) => value.data)).to.eql(['a', 'b']);
  });

  for (const [method, answer] of Object.entries({
    events: { type: EVENTS, body: 'data: a\n\n' },
    ndjson: { type: NDJSON, body: '1\n' },
  })) {
    it(`report no failure when a loop over ${method}() is left`, async () => {
      const endpoint = await script(
        { ...answer, repeat: true, gap: 10 },
        { ...answer, hold: 'headers' },
      );
      const [mapError, errorHandler] = [spy(), spy()];
      const ff = client({ mapError, errorHandler, errorMsg: 'Failed' });
      for await (const _ of ff[method](endpoint.url)) break;

      const unanswered = ff[method](endpoint.url);
      const waiting = unanswered.next();
      await endpoint.held();
      await unanswered.return();
      expect((await waiting).done).to.equal(true);

      await endpoint.closedEarly(2);
      expect([mapError.calls, errorHandler.calls]).to.eql([[], []]);
    });
  }
});

describe('onReconnectError', () => {
  it('hears of each failed reconnection, counted from the last good one', async () => {
    const endpoint = await script(
      oneEvent('a'),
      NETWORK_ERROR,
      { status: 503 },
      oneEvent('b'),
      { status: 502 },
      STOP,
    );
    const onReconnectError = spy();
    const ff = client({ onReconnectError });
    expect(await dataOf(ff.events(endpoint.url))).to.eql(['a', 'b']);

    const failures = onReconnectError.values;
    expect(failures.map(({ attempt, kind, response }) => [attempt, kind, response?.status])).to.eql(
      [
        [1, 'network', undefined],
        [2, 'status', 503],
        [1, 'status', 502],
      ],
    );
    expect(failures[0].error).to.be.instanceOf(TypeError);
    expectFarFetchError(failures[1].error, 'status', 503);
    for (const { delay } of failures) expect(delay).to.be.within(0, 30_000);
    expect(onReconnectError.receivers[0]).to.equal(ff);
  });

  it('ends the stream with what it throws', async () => {
    const endpoint = await script(oneEvent('a'), NETWORK_ERROR, oneEvent('b'), STOP);
    const own = new Error('own');
    const stream = client().events(endpoint.url, { onReconnectError: () => Promise.reject(own) });
    const { items, error } = await collectUntilFailure(stream);
    expect(error).to.equal(own);
    expect([items.length, await endpoint.count()]).to.eql([1, 2]);
  });

  it('is awaited, but not past an abort', async () => {
    const endpoint = await script(oneEvent('a'), { status: 503, headers: { 'Retry-After': '0' } });
    const onReconnectError = spy(never);
    const controller = new AbortController();
    const ending = rejection(
      collect(client().events(endpoint.url, { onReconnectError, signal: controller.signal })),
    );
    await until(() => onReconnectError.calls.length > 0);
    await sleep(400);
    controller.abort('enough');
    expect([await ending, await endpoint.count()]).to.eql(['enough', 2]);
  });

  it('must be a function', () => expectRefused({ onReconnectError: 'log' }, 'onReconnectError'));
});
