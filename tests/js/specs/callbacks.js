import { expect } from 'chai';
import { client, expectUsable, failure } from '../helpers/client.js';
import { mockFetch, spy, thrower } from '../helpers/mocks.js';
import { reply } from '../helpers/server.js';

const FAILS = reply({ status: 503 });

/** For each callback: a path that reaches it, the options that hold it, and a good and a bad result. */
const CALLBACKS = {
  dynamicOptions: { options: (dynamicOptions) => ({ dynamicOptions }), bad: 5 },
  beforeSend: { options: (beforeSend) => ({ beforeSend }) },
  afterSend: { options: (afterSend) => ({ afterSend }) },
  errorHandler: { path: FAILS, options: (errorHandler) => ({ errorHandler, errorMsg: 'm' }) },
  errorMsgTemplate: {
    path: FAILS,
    options: (errorMsgTemplate) => ({ errorMsgTemplate, errorHandler() {}, errorMsgNoun: 'n' }),
    good: 'text',
  },
  middleware: {
    options: (middleware) => ({ middleware: [middleware] }),
    good: new Response(),
    bad: { ok: true },
  },
  bearer: { options: (bearer) => ({ auth: { bearer } }), good: 'token', bad: { token: 'a' } },
  delay: {
    path: FAILS,
    options: (delay) => ({ retry: { retries: 1, delay } }),
    good: 0,
    bad: 'soon',
  },
  shouldRetry: {
    path: FAILS,
    options: (shouldRetry) => ({ retry: { shouldRetry } }),
    good: false,
    bad: 'yes',
  },
  onRetry: { path: FAILS, options: (onRetry) => ({ retry: { retries: 1, delay: 0, onRetry } }) },
  validateStatus: { options: (validateStatus) => ({ validateStatus }), good: true, bad: 'yes' },
  mapError: { path: FAILS, options: (mapError) => ({ mapError }) },
  queryFormat: {
    options: (queryFormat) => ({ queryFormat, URLParams: { a: 1 } }),
    good: 'a=1',
    bad: 5,
    synchronous: true,
  },
};

describe('callbacks', () => {
  for (const [name, { path = '/echo', options, good, bad, synchronous }] of Object.entries(
    CALLBACKS,
  )) {
    describe(name, () => {
      it('gets the client as this, and may re-enter it', async () => {
        let inner;
        const callback = spy(function reenter() {
          this.setDefaultOptions({ cache: 'no-store' });
          if (callback.calls.length === 1) inner = this.get('/inner', { fetch: mockFetch() });
          return good;
        });
        const ff = client(options(callback));
        const { kind } = await ff.get(path).safe();
        expect(kind).to.equal(path === FAILS ? 'status' : undefined);
        expect(callback.receivers[0]).to.equal(ff);
        expect((await inner).status).to.equal(200);
      });

      it('has its throw passed through unchanged', async () => {
        const thrown = [new RangeError('own'), 'text', undefined];
        const callbacks = thrown.map((value) => [value, thrower(value)]);
        if (!synchronous) callbacks.push([thrown[0], () => Promise.reject(thrown[0])]);
        for (const [value, callback] of callbacks) {
          expect(await failure(client(options(callback)).get(path), 'callback')).to.equal(value);
        }
        await expectUsable(client());
      });

      if (bad !== undefined) {
        it('is named in a TypeError when it returns the wrong type', async () => {
          const error = await failure(client(options(() => bad)).get(path), 'callback');
          expect(error).to.be.instanceOf(TypeError);
          expect(error.message).to.include(name);
        });
      }
    });
  }

  it('leave the same client usable after a throw', async () => {
    const ff = client({ concurrency: 1, dedupe: true });
    await failure(ff.get('/echo/usable', { middleware: [thrower(new Error('own'))] }), 'callback');
    await expectUsable(ff);
  });

  it('are classified by where they ran, not by what they throw', async () => {
    const lookalikes = [
      new TypeError('Failed to fetch'),
      new DOMException('', 'AbortError'),
      new DOMException('', 'TimeoutError'),
    ];
    for (const error of lookalikes) {
      const middleware = spy(thrower(error));
      await failure(
        client({ retry: { delay: 0 } }).get('/echo', { middleware: [middleware] }),
        'callback',
      );
      expect(middleware.calls).to.have.length(1);
    }
  });
});
