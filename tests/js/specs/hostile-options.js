import { expect } from 'chai';
import fc from 'fast-check';
import { rejection } from '../helpers/async.js';
import { client, echoed, expectUsable, fetchArguments } from '../helpers/client.js';
import { forAll } from '../helpers/data.js';
import { mockFetch, thrower, withReplaced } from '../helpers/mocks.js';

const boom = new Error('boom');
const trapAt = (key) => Object.defineProperty({}, key, { enumerable: true, get: thrower(boom) });

function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

describe('hostile options', () => {
  const THROWING = {
    'a getter of ours': () => trapAt('timeout'),
    'a getter of an unknown key': () => trapAt('next'),
    'a getter in headers': () => ({ headers: trapAt('X-A') }),
    'a getter in data': () => ({ data: trapAt('a') }),
    'a getter in URLParams': () => ({ URLParams: trapAt('a') }),
    'a getter in files': () => ({ files: trapAt('a') }),
    'a getter in retry': () => ({ retry: trapAt('retries') }),
    'a getter in auth': () => ({ auth: trapAt('bearer') }),
    'a getter in a list': () => ({
      middleware: Object.defineProperty([], 0, { enumerable: true, get: thrower(boom) }),
    }),
    toJSON: () => ({ data: { toJSON: thrower(boom) } }),
    'an iterator of headers': () => ({ headers: { [Symbol.iterator]: thrower(boom) } }),
    "a Proxy's ownKeys": () => new Proxy({}, { ownKeys: thrower(boom) }),
    "a nested Proxy's get": () => ({ URLParams: new Proxy({ a: 1 }, { get: thrower(boom) }) }),
  };
  for (const [title, make] of Object.entries(THROWING)) {
    it(`reject with the throw of ${title}`, async () => {
      const ff = client();
      expect(await rejection(ff.post('/echo', make()))).to.equal(boom);
      await expectUsable(ff);
    });
  }

  it('settle when a revoked Proxy stands anywhere', async () => {
    const ff = client({ fetch: mockFetch() });
    const names = [
      'headers',
      'data',
      'URLParams',
      'files',
      'retry',
      'auth',
      'middleware',
      'signal',
      'parsers',
      'allowedOrigins',
    ];
    for (const options of [revoked(), ...names.map((name) => ({ [name]: revoked() }))]) {
      expect(await rejection(ff.post('/echo', options))).to.be.instanceOf(TypeError);
    }
    expect(await rejection(ff.get(revoked()))).to.be.instanceOf(TypeError);
    await expectUsable(client());
  });

  it('work through transparent Proxies, as reactive state does', async () => {
    const wrap = (value) => new Proxy(value, {});
    const options = wrap({
      headers: wrap({ 'X-A': '1' }),
      URLParams: wrap({ ids: wrap([1, 2]) }),
      data: wrap({ a: 1 }),
    });
    const { query, headers, body } = await echoed(client().post('/echo', options));
    expect([query, headers['x-a'], body]).to.eql([[['ids', '[1,2]']], '1', '{"a":1}']);
  });

  it('cannot pollute a prototype', async () => {
    const poison = () =>
      JSON.parse('{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}');
    const options = () => ({ ...poison(), next: poison(), URLParams: poison() });
    const ff = client(options());
    ff.setDefaultOptions(options());
    const fetch = mockFetch();
    await ff.extend(options()).get('/a', { ...options(), fetch });
    const [{ init }] = fetch.calls;
    for (const object of [{}, init, init.next, ff, ff.defaultOptions]) {
      expect(object.polluted).to.equal(undefined);
    }
  });

  it('send a __proto__ key of the payload as plain data', async () => {
    const data = JSON.parse('{"__proto__":"a","toString":"b"}');
    expect((await echoed(client().get('/echo', { data }))).url).to.equal(
      '/echo?__proto__=a&toString=b',
    );
    expect((await echoed(client().post('/echo', { data }))).body).to.equal(JSON.stringify(data));
  });

  it('ignore keys inherited from Object.prototype', async () => {
    const fetch = mockFetch();
    const ff = client({ fetch });
    const [call] = await withReplaced(Object.prototype, 'URLParams', { admin: 1 }, () => [
      ff.get('/a', {}),
    ]);
    await call;
    expect(fetch.calls[0].url).not.to.include('admin');
  });

  it('do not find path parameters on the prototype', async () => {
    const error = await rejection(fetchArguments('/{constructor}', { pathParams: {} }));
    expect(error).to.be.instanceOf(TypeError);
  });

  it('survive a getter that re-enters the client', async () => {
    const ff = client();
    let inner;
    const options = {
      get headers() {
        ff.setDefaultOptions({ cache: 'no-store' });
        inner = ff.get('/echo/inner');
        return { 'X-A': '1' };
      },
    };
    expect((await echoed(ff.fetch('/echo', options))).headers).to.include({ 'x-a': '1' });
    expect((await echoed(inner)).url).to.equal('/echo/inner');
  });

  it('never trap, whatever the values', async () => {
    const names = fc.constantFrom(
      'headers',
      'data',
      'URLParams',
      'files',
      'method',
      'body',
      'retry',
      'auth',
      'xsrf',
      'pathParams',
      'queryFormat',
      'parsers',
      'allowedOrigins',
      'concurrency',
      'timeout',
      'maxResponseSize',
      'errorMsg',
      'signal',
      'next',
    );
    const values = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withSparseArray: true,
      withBoxedValues: true,
      withNullPrototype: true,
      withUnicodeString: true,
    });
    const ff = client({ fetch: mockFetch() });
    await forAll(fc.dictionary(names, values, { maxKeys: 3 }), async (options) => {
      const { error } = await ff.fetch('/{a}', { method: 'POST', ...options }).safe();
      expect(error).not.to.be.instanceOf(WebAssembly.RuntimeError);
    });
    await expectUsable(client());
  });
});
