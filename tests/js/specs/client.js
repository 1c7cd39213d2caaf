import { expect } from 'chai';
import FarFetch, { FarFetch as NamedFarFetch } from 'far-fetch-wasm';
import { rejection } from '../helpers/async.js';
import { client, echoed, expectRefused, failure } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';
import { wasmInstanceCount } from '../helpers/memory.js';
import { mockFetch, spy } from '../helpers/mocks.js';
import { OK, script } from '../helpers/server.js';

const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options'];

describe('the client', () => {
  it('works at once, with no options and no init call', async () => {
    expect(await echoed(new FarFetch().fetch(`${origin}/echo`))).to.include({ method: 'GET' });
  });

  it('is both the default and a named export', () => {
    expect(NamedFarFetch).to.equal(FarFetch);
  });

  it('shares one wasm instance, and has nothing to free', async () => {
    await Promise.all([client().get('/echo'), client().get('/echo')]);
    expect(wasmInstanceCount()).to.equal(1);
    expect(client()).not.to.have.property('free');
  });

  for (const verb of VERBS) {
    it(`sends ${verb}(), whatever the method option says`, async () => {
      const endpoint = await script(OK);
      await client({ method: 'PUT' })[verb](endpoint.url, { method: 'POST' });
      expect((await endpoint.log()).map(({ method }) => method)).to.eql([verb.toUpperCase()]);
    });
  }

  it('takes method names in any case', async () => {
    const ff = client();
    const data = { a: 1 };
    expect(await echoed(ff.fetch('/echo', { method: 'patch', data }))).to.include({
      method: 'PATCH',
      body: '{"a":1}',
    });
    expect(await echoed(ff.fetch('/echo', { method: 'Delete', data }))).to.include({
      method: 'DELETE',
      url: '/echo?a=1',
    });
  });

  it('routes every verb through an overridden fetch', async () => {
    const seen = [];
    class Traced extends FarFetch {
      fetch(url, options) {
        seen.push(`${options.method} ${url} ${options.errorMsg}`);
        return super.fetch(url, options);
      }
    }
    const ff = new Traced({ baseURL: origin, fetch: mockFetch() });
    for (const verb of VERBS) await ff[verb]('/a', { errorMsg: 'kept' });
    expect(seen).to.eql(VERBS.map((verb) => `${verb.toUpperCase()} /a kept`));
  });

  it('works behind a Proxy, as reactive stores hold it', async () => {
    expect((await new Proxy(client(), {}).get('/echo')).status).to.equal(200);
  });

  it('calls fetch inside the call when no hook is async', async () => {
    const fetch = mockFetch();
    const call = client({ fetch, dynamicOptions: () => ({}), beforeSend() {} }).get('/a');
    expect(fetch.calls).to.have.length(1);
    await call;
  });

  it('rejects, and never throws, for bad arguments', async () => {
    const ff = client({ fetch: mockFetch() });
    for (const verb of ['fetch', ...VERBS]) {
      for (const args of [[], [null], [42], [{}], [Symbol('url')], ['/a', 'options'], ['/a', 7]]) {
        expect(await rejection(ff[verb](...args))).to.be.instanceOf(TypeError);
      }
    }
    await expectRefused({}, 'url', 42);
  });

  it('throws for a constructor argument that is not an object', () => {
    for (const argument of ['/api', 5, true])
      expect(() => new FarFetch(argument)).to.throw(TypeError);
  });

  it('leaves bad client options for the call to reject', async () => {
    const ff = client({ timeout: 'soon' });
    expect((await failure(ff.get('/echo'), 'usage')).message).to.include('timeout');
  });

  describe('properties', () => {
    it('show what the constructor was given', () => {
      const names = [
        'dynamicOptions',
        'beforeSend',
        'afterSend',
        'errorHandler',
        'errorMsgTemplate',
      ];
      const hooks = Object.fromEntries(names.map((name) => [name, spy()]));
      const ff = new FarFetch({ baseURL: '/api', ...hooks, cache: 'reload', headers: { A: '1' } });
      expect(ff).to.include({ baseURL: '/api', ...hooks });
      expect(ff.defaultOptions).to.eql({ cache: 'reload', headers: { A: '1' } });
    });

    it('have defaults', () => {
      expect(new FarFetch()).to.deep.include({ baseURL: '', defaultOptions: {} });
      expect(new FarFetch().errorHandler).to.equal(undefined);
    });

    it('take effect when assigned or changed in place', async () => {
      const ff = client();
      await ff.get('/echo');
      ff.baseURL = `${origin}/echo/new`;
      ff.defaultOptions = { headers: { 'X-A': '1' } };
      ff.defaultOptions.headers['X-B'] = '2';
      ff.dynamicOptions = () => ({ headers: { 'X-C': '3' } });
      ff.beforeSend = spy();
      ff.afterSend = spy();
      const { url, headers } = await echoed(ff.get('/path'));
      expect(url).to.equal('/echo/new/path');
      expect(headers).to.include({ 'x-a': '1', 'x-b': '2', 'x-c': '3' });
      expect([ff.beforeSend.calls.length, ff.afterSend.calls.length]).to.eql([1, 1]);
    });

    it('let you call errorHandler yourself', () => {
      const errorHandler = spy();
      client({ errorHandler }).errorHandler({ userMessage: 'By hand' });
      expect(errorHandler.values).to.eql([{ userMessage: 'By hand' }]);
    });
  });

  describe('setDefaultOptions', () => {
    it('merges into the defaults', async () => {
      const ff = client({ headers: { 'X-A': '1', 'X-B': '1', 'X-C': '1' }, URLParams: { a: 1 } });
      ff.setDefaultOptions({ headers: { 'x-b': '2', 'x-c': null }, URLParams: { b: 2 } });
      const { url, headers } = await echoed(ff.get('/echo'));
      expect(url).to.equal('/echo?a=1&b=2');
      expect(headers).to.include({ 'x-a': '1', 'x-b': '2' }).and.not.have.property('x-c');
    });

    it('sets baseURL and hooks too', async () => {
      const ff = new FarFetch();
      const afterSend = spy();
      ff.setDefaultOptions({ baseURL: origin, afterSend });
      await ff.get('/echo');
      expect(afterSend.calls).to.have.length(1);
      expect(ff.defaultOptions).to.eql({});
    });

    it('throws for what cannot be merged', () => {
      expect(() => client().setDefaultOptions('fast')).to.throw(TypeError);
    });
  });

  describe('extend', () => {
    it('makes a child that has both sets of options', async () => {
      const afterSend = spy();
      const child = client({ headers: { 'X-A': '1' }, afterSend }).extend({
        headers: { 'X-B': '2' },
      });
      expect((await echoed(child.get('/echo'))).headers).to.include({ 'x-a': '1', 'x-b': '2' });
      expect(afterSend.receivers[0]).to.equal(child);
    });

    it('leaves the parent unaffected', async () => {
      const parent = client({ headers: { 'X-A': '1' } });
      const child = parent.extend({ baseURL: `${origin}/echo/child` });
      child.defaultOptions.headers['X-B'] = '2';
      child.setDefaultOptions({ URLParams: { child: 1 } });
      child.use(() => Response.json('intercepted'));
      const { url, headers } = await echoed(parent.get('/echo'));
      expect(url).to.equal('/echo');
      expect(headers).not.to.have.property('x-b');
    });

    it('keeps the subclass', () => {
      class Api extends FarFetch {}
      expect(new Api().extend()).to.be.instanceOf(Api);
    });
  });
});
