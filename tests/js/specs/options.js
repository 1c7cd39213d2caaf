import { expect } from 'chai';
import { MINUTES } from '../helpers/async.js';
import { client, echoed, expectRefused, failure, fetchArguments } from '../helpers/client.js';
import { formOf } from '../helpers/data.js';
import { origin } from '../helpers/environment.js';
import { mockFetch, spy, withStatus } from '../helpers/mocks.js';

const initOf = async (options, clientOptions) =>
  (await fetchArguments('/a', options, clientOptions)).init;

function deepFreeze(value) {
  if (typeof value === 'object') Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

describe('options', () => {
  it('rank the call above dynamicOptions above the client', async () => {
    const defaults = { a: 'client', b: 'client', c: 'client' };
    const dynamicOptions = () => ({ b: 'dynamic', c: 'dynamic' });
    const init = await initOf({ c: 'call' }, { ...defaults, dynamicOptions });
    expect(init).to.include({ a: 'client', b: 'dynamic', c: 'call' });
  });

  it('keep only baseURL and the hooks with defaultOptionsUsed: false', async () => {
    const hooks = { beforeSend: spy(), afterSend: spy() };
    const defaults = { headers: { A: '1' }, URLParams: { a: 1 }, dynamicOptions: () => ({ b: 2 }) };
    const sent = await fetchArguments(
      '/a',
      { defaultOptionsUsed: false },
      { ...defaults, ...hooks },
    );
    expect(sent).to.eql({ url: `${origin}/a`, init: { method: 'GET' } });
    expect([hooks.beforeSend.calls.length, hooks.afterSend.calls.length]).to.eql([1, 1]);
  });

  it('merge plain objects deeply, and replace arrays', async () => {
    const defaults = { next: { revalidate: 5, tags: ['a'], deep: { a: 1 } } };
    const { next } = await initOf({ next: { tags: ['b'], deep: { b: 2 } } }, defaults);
    expect(next).to.eql({ revalidate: 5, tags: ['b'], deep: { a: 1, b: 2 } });
  });

  it('merge objects that have no prototype', async () => {
    const bare = (fields) => Object.assign(Object.create(null), fields);
    const { next } = await initOf({ next: bare({ b: 2 }) }, { next: bare({ a: 1 }) });
    expect({ ...next }).to.eql({ a: 1, b: 2 });
  });

  it('pass other objects by identity', async () => {
    const dispatcher = new (class Agent {
      pool = 1;
    })();
    for (const body of [formOf({ a: '1' }), new Blob(['a']), new Uint8Array(1)]) {
      const init = await initOf({ method: 'POST', body }, { dispatcher, headers: { A: '1' } });
      expect(init.body).to.equal(body);
      expect(init.dispatcher).to.equal(dispatcher);
    }
  });

  it('are never mutated, even by beforeSend', async () => {
    const make = (name) =>
      deepFreeze({ headers: { [name]: '1' }, next: { [name]: 1 }, URLParams: { [name]: 1 } });
    const beforeSend = ({ fetchAPIOptions }) => {
      fetchAPIOptions.headers.late = '1';
      fetchAPIOptions.next.late = 1;
    };
    const ff = client({ ...make('a'), dynamicOptions: () => make('b'), beforeSend });
    ff.setDefaultOptions(make('c'));
    const { url } = await echoed(ff.post('/echo', deepFreeze({ ...make('d'), data: { e: [1] } })));
    expect(url).to.equal('/echo?a=1&c=1&b=1&d=1');
    expect(ff.defaultOptions.next).to.eql({ a: 1, c: 1 });
  });

  it('do not leak from one call to the next', async () => {
    const fetch = mockFetch();
    const ff = client({ fetch, headers: { A: '1' } });
    await ff.post('/a', { data: { a: 1 }, headers: { B: '2' }, cache: 'reload' });
    await ff.get('/a');
    expect(fetch.calls[1].init).to.eql({ method: 'GET', headers: { A: '1' } });
  });

  it('reach fetch when unknown, and never when they are ours', async () => {
    const switchedOff = [
      'timeout',
      'totalTimeout',
      'retry',
      'middleware',
      'auth',
      'xsrf',
      'allowedOrigins',
      'validateStatus',
      'mapError',
      'parsers',
      'pathParams',
      'queryFormat',
      'onPendingChange',
      'log',
      'onUploadProgress',
      'onDownloadProgress',
      'responseType',
      'dedupe',
      'concurrency',
      'maxResponseSize',
      'maxEventSize',
      'reconnect',
    ];
    const init = await initOf({
      ...Object.fromEntries(switchedOff.map((name) => [name, false])),
      data: { a: 1 },
      URLParams: {},
      files: null,
      errorMsg: 'a',
      errorMsgNoun: 'b',
      globalBeforeSend: true,
      globalAfterSend: true,
      defaultOptionsUsed: true,
      priority: 'high',
      next: { revalidate: 1 },
    });
    expect(init).to.eql({ method: 'GET', priority: 'high', next: { revalidate: 1 } });
  });

  it('inherit ours, and override others, when undefined', async () => {
    const defaults = { headers: { A: '1' }, URLParams: { a: 1 }, cache: 'reload' };
    const { url, init } = await fetchArguments(
      '/a',
      { headers: undefined, URLParams: undefined, cache: undefined },
      defaults,
    );
    expect(url).to.equal(`${origin}/a?a=1`);
    expect(init.headers).to.eql({ A: '1' });
    expect(init.cache).to.equal(undefined);
  });

  it('are turned off by false', async () => {
    const fetch = mockFetch(withStatus(503));
    const middleware = spy();
    const log = spy();
    const ff = client({
      fetch,
      log,
      retry: { delay: MINUTES },
      middleware: [middleware],
      auth: { bearer: 'a' },
      allowedOrigins: [],
      validateStatus: () => true,
    });
    const off = {
      log: false,
      retry: false,
      middleware: false,
      auth: false,
      allowedOrigins: false,
      validateStatus: false,
    };
    await failure(ff.get('/a', off), 'status');
    expect(fetch.calls.map(({ init }) => init)).to.eql([{ method: 'GET' }]);
    expect([...middleware.calls, ...log.calls]).to.eql([]);
  });

  describe('dynamicOptions', () => {
    it('runs for each call, and is awaited whenever it returns a promise', async () => {
      let count = 0;
      const ff = client({ dynamicOptions: () => Promise.resolve({ URLParams: { n: ++count } }) });
      expect((await echoed(ff.get('/echo'))).url).to.equal('/echo?n=1');
      expect((await echoed(ff.get('/echo'))).url).to.equal('/echo?n=2');
    });

    it('may return undefined', async () => {
      expect(await initOf({}, { dynamicOptions() {} })).to.eql({ method: 'GET' });
    });

    it('may return nothing else but a plain object', async () => {
      for (const value of [null, 'text', 5, false, [], new Headers()]) {
        const error = await failure(
          client({ dynamicOptions: () => value }).get('/echo'),
          'callback',
        );
        expect(error).to.be.instanceOf(TypeError);
        expect(error.message).to.include('dynamicOptions');
      }
    });
  });

  describe('that are bad are refused by name:', () => {
    const BAD_VALUES = {
      timeout: ['5', -1, NaN, true],
      totalTimeout: ['5', -1],
      retry: [
        '3',
        -1,
        1.5,
        { retries: 'a' },
        { delay: 'a' },
        { maxDelay: -1 },
        { statusCodes: 500 },
        { methods: 'GET' },
        { shouldRetry: 1 },
        { onRetry: 1 },
      ],
      middleware: ['a', [1]],
      auth: [
        'token',
        { bearer: 5 },
        { basic: 'a:b' },
        { bearer: 'a', refresh: 1 },
        { bearer: 'a', origins: ['not an origin'] },
        { bearer: 'a', basic: { username: 'a', password: 'b' } },
      ],
      xsrf: ['yes', { cookie: 5 }],
      allowedOrigins: [5, ['not an origin']],
      validateStatus: [200],
      mapError: ['a'],
      parsers: [5, { 'text/csv': 'split' }],
      pathParams: ['a'],
      queryFormat: ['csv', 5],
      fetch: ['a'],
      onPendingChange: [5],
      log: ['debug'],
      onUploadProgress: [5],
      onDownloadProgress: [5],
      responseType: ['document'],
      dedupe: ['yes'],
      concurrency: [0, -1, 1.5, '2'],
      maxResponseSize: [-1, '1MB', NaN],
      maxEventSize: [-1, '1MB'],
      headers: ['a: b', 5],
      method: [5, 'NOT A METHOD'],
      signal: ['a', {}],
      URLParams: [5, new Map([['a', 1]])],
    };
    for (const [name, values] of Object.entries(BAD_VALUES)) {
      it(name, async () => {
        for (const value of values) await expectRefused({ [name]: value }, name);
      });
    }

    for (const name of ['baseURL', 'dynamicOptions', 'beforeSend', 'afterSend']) {
      it(name, async () => {
        const error = await failure(client({ [name]: 5 }).get(`${origin}/echo`), 'usage');
        expect(error.message).to.include(name);
      });
    }
  });
});
