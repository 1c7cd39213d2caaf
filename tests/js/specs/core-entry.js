import { expect } from 'chai';
import FarFetch, { FarFetchError, errorKind, isStatusError } from 'far-fetch-wasm/core';
import { rejection } from '../helpers/async.js';
import { failure } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';
import { mockFetch } from '../helpers/mocks.js';
import { reply } from '../helpers/server.js';

function expectPointsToFullEntry(error, name) {
  expect(error).to.be.instanceOf(TypeError);
  expect(error.message)
    .to.include(name)
    .and.match(/far-fetch-wasm(?!\/core)/);
}

describe('the core entry', () => {
  // The same list as in tests/types/core.ts.
  const ONLY_IN_FULL = {
    stringify: JSON.stringify,
    idleTimeout: 1000,
    resume: true,
    retry: true,
    middleware: [(request, next) => next(request)],
    auth: { bearer: 'token' },
    xsrf: true,
    allowedOrigins: [origin],
    parsers: { 'text/csv': String },
    onPendingChange() {},
    log() {},
    onUploadProgress() {},
    onDownloadProgress() {},
    responseType: 'stream',
    dedupe: true,
    concurrency: 1,
    sharedLimit: {},
    maxEventSize: 1000,
    reconnect: true,
    onReconnectError() {},
  };
  for (const [name, value] of Object.entries(ONLY_IN_FULL)) {
    it(`refuses ${name} on a call and on a client, before sending`, async () => {
      const fetch = mockFetch();
      for (const call of [
        new FarFetch({ fetch }).get('/a', { [name]: value }),
        new FarFetch({ fetch, [name]: value }).get('/a'),
      ]) {
        expectPointsToFullEntry(await failure(call, 'usage'), name);
      }
      expect(fetch.calls).to.eql([]);
    });
  }

  const METHODS = {
    events: (ff) => ff.events('/a').next(),
    ndjson: (ff) => ff.ndjson('/a').next(),
    upload: (ff) => ff.upload('/a', new Blob()),
    cancelUpload: (ff) => ff.cancelUpload('/a'),
    use: (ff) => ff.use(() => {}),
    asFetch: (ff) => ff.asFetch()('/a'),
    all: () => FarFetch.all([]),
    race: () => FarFetch.race([]),
  };
  for (const [name, use] of Object.entries(METHODS)) {
    it(`refuses ${name}()`, async () => {
      const using = async () => use(new FarFetch({ fetch: mockFetch() }));
      expectPointsToFullEntry(await rejection(using()), name);
    });
  }

  it('knows its own errors', async () => {
    const error = await rejection(new FarFetch({ baseURL: origin }).get(reply({ status: 404 })));
    expect(error).to.be.instanceOf(FarFetchError);
    expect([errorKind(error), isStatusError(error), error.request.attempts]).to.eql([
      'status',
      true,
      1,
    ]);
  });
});
