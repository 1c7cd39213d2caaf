import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { z } from 'zod';
import { collect, never, rejection, sleep } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { describeWith, otherOrigin } from '../helpers/environment.js';
import { thrower } from '../helpers/mocks.js';
import { EVENTS, NDJSON, OK, reply } from '../helpers/server.js';

const NOT_FOUND = reply({ status: 404 });
const BAD_JSON = reply({ type: 'application/json', body: '{' });
const HTML = reply({ type: 'text/html', body: '<p>Hello</p>' });

/** Runs `test` with the ten frames that V8 keeps by default, which Mocha raises. */
async function withTenFrames(test) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 10;
  try {
    return await test();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

async function awaitsTheCall(start) {
  await start(client());
}

async function loopsOverTheStream(start) {
  for await (const _ of start(client()));
}

async function expectNamed(caller, start) {
  const error = await withTenFrames(() => rejection(caller(start)));
  expect(error.stack).to.be.a('string').and.include(caller.name);
  expect(error.stack).to.include(error.message);
}

const CALLS = {
  'a status': (ff) => ff.get(NOT_FOUND),
  'a status after retries': (ff) => ff.get(reply({ status: 503 }), { retry: { delay: 0 } }),
  'a status behind middleware': (ff) =>
    ff.get(NOT_FOUND, { middleware: [(request, next) => next(request)] }),
  'a status of a shared request': (ff) => {
    ff.get(NOT_FOUND, { dedupe: true }).safe();
    return ff.get(NOT_FOUND, { dedupe: true });
  },
  'a 401 after a failed refresh': (ff) =>
    ff.get(reply({ status: 401 }), { auth: { bearer: 'old', refresh: thrower(new Error('own')) } }),
  'a status that errorHandler saw': (ff) =>
    ff.extend({ errorHandler: () => sleep(0) }).get(NOT_FOUND, { errorMsg: 'Failed' }),
  'bad JSON': (ff) => ff.get(BAD_JSON),
  'a limit': (ff) => ff.get(reply(OK), { maxResponseSize: 1 }),
  'a timeout': (ff) => ff.get('/a', { fetch: never, timeout: 1 }),
  'a totalTimeout': (ff) => ff.get('/a', { fetch: never, totalTimeout: 1 }),
  'a bad option': (ff) => ff.get('/a', { timeout: 'soon' }),
  'a bad option from dynamicOptions': (ff) =>
    ff.extend({ dynamicOptions: () => sleep(0).then(() => ({ timeout: 'soon' })) }).get('/a'),
  'an origin that is not allowed': (ff) => ff.get('/a', { allowedOrigins: [otherOrigin] }),
  'middleware that gives no response': (ff) => ff.get('/a', { middleware: [() => sleep(0)] }),
  'abort()': (ff) => {
    const call = ff.get('/a', { fetch: never });
    setTimeout(() => call.abort());
    return call;
  },
  'a timeout of asFetch()': (ff) => ff.extend({ fetch: never, timeout: 1 }).asFetch()('/a'),
  'a status of call.retry()': (ff) => ff.get(NOT_FOUND).retry(),
  'a status in FarFetch.all': (ff) => FarFetch.all([ff.get(NOT_FOUND)]),
  'a status in FarFetch.race': (ff) => FarFetch.race([ff.get(NOT_FOUND)]),
  'json() of a page': (ff) => ff.get(HTML).json(),
  'formData() of a page': (ff) => ff.get(HTML).formData(),
  'a schema': (ff) => ff.get(reply(OK)).json(z.string()),
  'a limit of blob()': (ff) => ff.get(HTML, { maxResponseSize: 1 }).blob(),
  ...Object.fromEntries(
    ['json', 'text', 'blob', 'bytes', 'arrayBuffer', 'formData'].map((method) => [
      `a status under ${method}()`,
      (ff) => ff.get(NOT_FOUND)[method](),
    ]),
  ),
};

const STREAMS = {
  'a status of events()': (ff) => ff.events(NOT_FOUND),
  'a status of ndjson()': (ff) => ff.ndjson(NOT_FOUND),
  'a bad option of a stream': (ff) => ff.events('/a', { timeout: 'soon' }),
  'a stream of the wrong type': (ff) => ff.events(HTML),
  'a bad line': (ff) => ff.ndjson(reply({ type: NDJSON, body: '1\n{\n' })),
  'an event that is too large': (ff) =>
    ff.events(reply({ type: EVENTS, body: 'data: too long\n\n' }), { maxEventSize: 4 }),
  'a totalTimeout of a stream': (ff) => ff.events('/a', { fetch: never, totalTimeout: 1 }),
};

describe("an error's stack", () => {
  describeWith('async stack traces', 'names the awaiting function for', () => {
    for (const [title, start] of Object.entries(CALLS)) {
      it(title, () => expectNamed(awaitsTheCall, start));
    }
    for (const [title, start] of Object.entries(STREAMS)) {
      it(title, () => expectNamed(loopsOverTheStream, start));
    }

    it('the error that safe() gives', async () => {
      async function awaitsTheResult() {
        const { error } = await client().get(NOT_FOUND).safe();
        return error;
      }
      expect((await withTenFrames(awaitsTheResult)).stack).to.include('awaitsTheResult');
    });

    it('each caller of a shared request that times out', async () => {
      const ff = client({ dedupe: true, fetch: never, timeout: 1 });
      async function firstCaller() {
        await ff.get('/a');
      }
      async function secondCaller() {
        await ff.get('/a');
      }
      const [first, second] = await withTenFrames(() =>
        Promise.all([rejection(firstCaller()), rejection(secondCaller())]),
      );
      expect(first.stack).to.include('firstCaller').and.not.include('secondCaller');
      expect(second.stack).to.include('secondCaller').and.not.include('firstCaller');
    });
  });

  describe("is left alone when the error is the user's, from", () => {
    const SOURCES = {
      dynamicOptions: (error) => ({ dynamicOptions: thrower(error) }),
      beforeSend: (error) => ({ beforeSend: thrower(error) }),
      afterSend: (error) => ({ afterSend: () => Promise.reject(error) }),
      middleware: (error) => ({ middleware: [thrower(error)] }),
      fetch: (error) => ({ fetch: () => Promise.reject(error) }),
      bearer: (error) => ({ auth: { bearer: thrower(error) } }),
      mapError: (error) => ({ validateStatus: () => false, mapError: () => error }),
      "a signal's reason": (error) => ({ signal: AbortSignal.abort(error) }),
    };
    for (const [title, makeOptions] of Object.entries(SOURCES)) {
      it(title, async () => {
        const ours = await rejection(client().get(NOT_FOUND));
        for (const error of [new TypeError('own'), new DOMException('own', 'TimeoutError'), ours]) {
          const before = [error.stack, Reflect.ownKeys(error)];
          const ff = client(makeOptions(error));
          for (const run of [
            ff.get('/echo'),
            ff.get('/echo').json(),
            collect(ff.ndjson('/ndjson')),
          ].map(rejection)) {
            expect(await run).to.equal(error);
          }
          expect([error.stack, Reflect.ownKeys(error)]).to.eql(before);
        }
      });
    }
  });
});
