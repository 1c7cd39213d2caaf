import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { client, echoed, failure } from '../helpers/client.js';
import { itWith, origin } from '../helpers/environment.js';
import { mockFetch } from '../helpers/mocks.js';

describe('options that come from a prototype', () => {
  const inheriting = (options) => Object.create(options);

  for (const verb of ['fetch', 'get', 'post', 'put', 'patch', 'delete', 'head', 'options']) {
    it(`stop ${verb}() with an aborted signal`, async () => {
      const fetch = mockFetch();
      await failure(
        client({ fetch })[verb]('/a', inheriting({ signal: AbortSignal.abort() })),
        'abort',
      );
      expect(fetch.calls).to.eql([]);
    });
  }

  it("may be getters, and yield to the object's own and to the verb", async () => {
    class Options {
      #name = 'Ada';
      get data() {
        return { name: this.#name };
      }
      json() {}
    }
    expect((await echoed(client().post('/echo', new Options()))).body).to.equal('{"name":"Ada"}');
    const options = Object.assign(inheriting({ method: 'GET', data: 1, URLParams: { a: 1 } }), {
      data: 2,
    });
    expect(await echoed(client().put('/echo', options))).to.include({
      method: 'PUT',
      url: '/echo?a=1',
      body: '2',
    });
  });

  itWith('Node', "are never those on another realm's Object.prototype", async () => {
    const { runInNewContext } = await import('node:vm');
    const options = runInNewContext(`
      Object.assign(Object.prototype, { URLParams: { planted: 1 }, baseURL: 'http://planted.test' });
      Object.create({ data: { a: 1 } })`);
    for (const call of [client().get('/echo', options), client().extend(options).get('/echo')]) {
      expect((await echoed(call)).url).to.equal('/echo?a=1');
    }
    expect(new FarFetch(options).baseURL).to.equal('');
  });

  it("count among a client's defaults, however it gets them", async () => {
    const options = inheriting({ URLParams: { a: 1 } });
    const updated = client();
    updated.setDefaultOptions(options);
    for (const ff of [new FarFetch(options), client().extend(options), updated]) {
      expect((await echoed(ff.get(`${origin}/echo`))).url).to.equal('/echo?a=1');
    }
  });
});
