import { expect } from 'chai';
import FarFetch, * as library from 'far-fetch-wasm';
import { z } from 'zod';
import { collect, never, rejection } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { itWith, origin } from '../helpers/environment.js';
import { spy, thrower } from '../helpers/mocks.js';
import { NDJSON, OK, reply, script } from '../helpers/server.js';

const { FarFetchError, errorKind, isStatusError } = library;
const NOT_FOUND = reply({ status: 404 });
const PAGE = { type: 'text/html; charset=utf-8', body: '<p>secret</p>' };

const FAILURES = {
  status: (ff) => ff.get(NOT_FOUND),
  decode: (ff) => ff.get(reply(PAGE)).json(),
  validation: (ff) => ff.get(reply(OK)).json(z.string()),
  limit: (ff) => ff.get(reply(OK), { maxResponseSize: 1 }),
  network: (ff) => ff.get('/malformed'),
  timeout: (ff) => ff.get('/a', { fetch: never, timeout: 1 }),
  abort: (ff) => ff.get('/a', { signal: AbortSignal.abort() }),
  usage: (ff) => ff.get('/a', { timeout: 'soon' }),
  callback: (ff) => ff.get('/a', { middleware: [thrower(Object.freeze(new Error('own')))] }),
};

describe('errorKind and isStatusError', () => {
  for (const [kind, fail] of Object.entries(FAILURES)) {
    it(`know a failure of the kind ${kind}`, async () => {
      const error = await rejection(fail(client()));
      expect([errorKind(error), isStatusError(error)]).to.eql([kind, kind === 'status']);
    });
  }

  it('know the failures of streams, groups and asFetch()', async () => {
    const ff = client();
    const errors = await Promise.all(
      [
        collect(ff.events('/malformed')),
        FarFetch.all([ff.get('/malformed')]),
        ff.asFetch()('/malformed'),
      ].map(rejection),
    );
    expect(errors.map(errorKind)).to.eql(['network', 'network', 'network']);
  });

  it("know an abort's own reason, and errors that hooks are shown", async () => {
    const reason = { why: 'left' };
    await failure(client().get('/a', { signal: AbortSignal.abort(reason) }), 'abort');
    expect(errorKind(reason)).to.equal('abort');

    const kinds = [];
    const note = (error) => void kinds.push(errorKind(error));
    const noteFailure = ({ error }) => note(error);
    const ff = client({ errorHandler: noteFailure, mapError: note, errorMsg: 'Failed' });
    await failure(
      ff.get('/malformed', { retry: { retries: 1, delay: 0, onRetry: noteFailure } }),
      'network',
    );
    expect(kinds).to.eql(['network', 'network', 'network']);
  });

  it("keep the kind for mapError's own error, which has no response to promise", async () => {
    const error = await rejection(client({ mapError: () => new Error('own') }).get(NOT_FOUND));
    expect([errorKind(error), isStatusError(error)]).to.eql(['status', false]);
  });

  it('know nothing of other values', () => {
    for (const value of [undefined, null, 'abort', 404, new TypeError('own'), { kind: 'status' }]) {
      expect([errorKind(value), isStatusError(value)]).to.eql([undefined, false]);
    }
  });

  it('know a FarFetchError that a test made', () => {
    const error = new FarFetchError({ kind: 'status', status: 404, response: new Response() });
    expect([errorKind(error), isStatusError(error)]).to.eql(['status', true]);
  });
});

describe('error.request', () => {
  it('has the method, the redacted URL and the number of requests', async () => {
    const endpoint = await script({ status: 503 });
    const log = spy();
    const options = { URLParams: { key: 'secret' }, retry: { retries: 2, delay: 0 }, log };
    const { request } = await failure(client().put(endpoint.url, options), 'status');
    expect(request).to.eql({ method: 'PUT', url: `${endpoint.url}?key=[redacted]`, attempts: 3 });
    expect(request.url).to.equal(log.values[0].url);
  });

  for (const kind of ['status', 'decode', 'validation', 'limit']) {
    it(`is on an error of the kind ${kind}`, async () => {
      const { request } = await rejection(FAILURES[kind](client()));
      expect(request).to.include({ method: 'GET', attempts: 1 });
      expect(request.url).to.match(/\/reply\?\w+=\[redacted\]/);
    });
  }

  it("is on a stream's errors", async () => {
    for (const url of [NOT_FOUND, reply(PAGE), reply({ type: NDJSON, body: '{\n' })]) {
      const { request } = await rejection(collect(client().ndjson(url, { method: 'POST' })));
      expect(request).to.include({ method: 'POST', attempts: 1 });
    }
  });

  it('counts a replay after a refresh, and a request that was shared', async () => {
    const auth = { bearer: 'old', refresh: () => 'new' };
    expect(
      (await rejection(client({ auth }).get(reply({ status: 401 })))).request.attempts,
    ).to.equal(2);
    const ff = client({ dedupe: true });
    const errors = await Promise.all([1, 2].map(() => rejection(ff.get(NOT_FOUND))));
    expect(errors.map(({ request }) => request.attempts)).to.eql([1, 1]);
  });

  it('has no password or fragment', async () => {
    const fetch = () => new Response(null, { status: 404 });
    const { request } = await rejection(
      client({ fetch }).get('https://ada:secret@example.com/a#secret'),
    );
    expect(request.url).to.include('example.com/a').and.not.include('secret');
  });
});

describe('a decode error', () => {
  const READS = {
    'json() of a page': ['text/html', (ff) => ff.post(reply(PAGE)).json()],
    'formData() of a page': ['text/html', (ff) => ff.post(reply(PAGE)).formData()],
    'a page that is labelled JSON': [
      'application/json',
      (ff) => ff.post(reply({ ...PAGE, type: 'application/json' })),
    ],
    'a bad line': [
      NDJSON,
      (ff) => collect(ff.ndjson(reply({ ...PAGE, type: NDJSON }), { method: 'POST' })),
    ],
  };
  for (const [title, [type, read]] of Object.entries(READS)) {
    it(`names the request and the type for ${title}, and no query or body`, async () => {
      const { kind, message } = await rejection(read(client()));
      expect(kind).to.equal('decode');
      expect(message).to.include('POST /reply').and.include(type).and.not.include('secret');
    });
  }

  it('points to Accept when a page came in place of JSON', async () => {
    expect((await rejection(client().get(reply(PAGE)).json())).message).to.include('Accept');
  });
});

describe('a request that fetch cannot make', () => {
  async function expectUsage(ff, url, options) {
    const onRetry = spy();
    const error = await failure(ff.get(url, { retry: { delay: 0, onRetry }, ...options }), 'usage');
    expect(error).to.be.instanceOf(TypeError);
    expect(error.message).not.to.include('secret');
    expect(onRetry.calls).to.eql([]);
    return error;
  }

  itWith('Node', 'is a usage error that names baseURL when the URL is relative', async () => {
    for (const ff of [new FarFetch(), new FarFetch({ baseURL: '/api' })]) {
      expect((await expectUsage(ff, '/people?key=secret')).message).to.include('baseURL');
    }
  });

  it('is a usage error when the URL is broken or holds a password', async () => {
    await expectUsage(client(), 'http://[bad/a?key=secret');
    await expectUsage(client(), `${origin.replace('//', '//ada:secret@')}/echo`);
  });

  it('is a usage error when a setting is refused', async () => {
    await expectUsage(client(), '/echo', { credentials: true });
    await expectUsage(client(), '/echo', { mode: 'navigate' });
  });
});
