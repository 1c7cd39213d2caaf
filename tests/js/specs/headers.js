import { expect } from 'chai';
import { client, echoed, failure, fetchArguments } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { script } from '../helpers/server.js';

const merged = async (defaults, headers, options) =>
  (await fetchArguments('/a', { headers, ...options }, { headers: defaults })).init.headers;

describe('headers', () => {
  const FORMS = {
    Headers: (pairs) => new Headers(pairs),
    pairs: (pairs) => pairs,
    'a Map': (pairs) => new Map(pairs),
  };
  for (const [name, make] of Object.entries(FORMS)) {
    it(`merge ignoring case when given as ${name}`, async () => {
      const ff = client({
        headers: make([
          ['X-A', 'client'],
          ['X-B', 'client'],
        ]),
      });
      const { headers } = await echoed(ff.get('/echo', { headers: make([['x-b', 'call']]) }));
      expect(headers).to.include({ 'x-a': 'client', 'x-b': 'call' });
    });
  }

  it("reach fetch as a plain object in the caller's spelling", async () => {
    const headers = await merged({ 'X-Kept': '1', 'X-Old': '1' }, { 'x-OLD': '2' });
    expect(headers).to.eql({ 'X-Kept': '1', 'x-OLD': '2' });
    expect(Object.getPrototypeOf(headers)).to.equal(Object.prototype);
  });

  it('are removed by undefined and null', async () => {
    expect(await merged({ A: '1', B: '1', C: '1' }, { a: undefined, b: null })).to.eql({ C: '1' });
  });

  it('leave no key in the init object when there are none', async () => {
    for (const headers of [undefined, {}, { A: null }]) {
      expect((await fetchArguments('/a', { headers })).init).not.to.have.property('headers');
    }
  });

  it('send numbers, booleans and empty text', async () => {
    const { headers } = await echoed(
      client().get('/echo', { headers: { 'X-A': 0, 'X-B': false, 'X-C': '' } }),
    );
    expect(headers).to.include({ 'x-a': '0', 'x-b': 'false', 'x-c': '' });
  });

  it('keep every value of a name repeated in pairs, as fetch does', async () => {
    const { headers } = await echoed(
      client().get('/echo', {
        headers: [
          ['X-A', '1'],
          ['X-A', '2'],
        ],
      }),
    );
    expect(headers['x-a']).to.equal('1, 2');
  });

  itWith('Node', 'join the pairs of a Cookie with a semicolon', async () => {
    const pairs = [
      ['Cookie', 'a=1'],
      ['cookie', 'b=2'],
    ];
    for (const headers of [pairs, new Headers(pairs)]) {
      expect((await echoed(client().get('/echo', { headers }))).headers.cookie).to.equal(
        'a=1; b=2',
      );
    }
  });

  it('let a lower-case content-type replace the default', async () => {
    const type = 'application/vnd.api+json';
    const headers = await merged(
      { 'Content-Type': 'application/json' },
      { 'content-type': type },
      { method: 'POST', data: { a: 1 } },
    );
    expect(headers).to.eql({ 'content-type': type });
  });

  it('are refused, without showing the value, when HTTP cannot carry them', async () => {
    const endpoint = await script();
    for (const headers of [
      { 'X-A': 'secret\r\nX-B: 1' },
      { 'X A': 'secret' },
      { '': 'secret' },
      { 'X-A': 'secret\0' },
      { 'X-A': 'secret☃' },
    ]) {
      const error = await failure(client().get(endpoint.url, { headers, retry: true }), 'usage');
      expect(error).to.be.instanceOf(TypeError);
      expect(error.message).not.to.include('secret');
    }
    expect(await endpoint.count()).to.equal(0);
  });
});

describe('headers from an iterable that has a length and no indices', () => {
  it('are iterated', async () => {
    const headers = { length: 1, [Symbol.iterator]: () => [['X-A', '1']].values() };
    expect((await echoed(client().get('/echo', { headers }))).headers).to.include({ 'x-a': '1' });
  });
});
