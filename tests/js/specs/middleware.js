import { expect } from 'chai';
import { deferred, never, rejection, times } from '../helpers/async.js';
import { client, echoed, failure } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';
import { mockFetch, spy } from '../helpers/mocks.js';
import { ECHO, OK, STALL, reply, script } from '../helpers/server.js';

const passThrough = (request, next) => next(request);
const through = (...middleware) => client({ middleware });

describe('middleware', () => {
  it("runs first-added outermost, and the client's before the call's", async () => {
    const order = [];
    const traced = (name) => async (request, next) => {
      order.push(name);
      const response = await next(request);
      order.push(`/${name}`);
      return response;
    };
    const ff = through(traced('a'), traced('b'));
    ff.use(traced('c'));
    await ff.get('/echo', { middleware: [traced('d')] });
    expect(order.join(' ')).to.equal('a b c d /d /c /b /a');
  });

  it('is removed by the function that use() returns, once', async () => {
    const ff = client();
    const middleware = spy(passThrough);
    const remove = ff.use(middleware);
    ff.use(middleware);
    remove();
    remove();
    await ff.get('/echo');
    expect(middleware.calls).to.have.length(1);
    expect(() => ff.use('not a function')).to.throw(TypeError);
  });

  it('gets a plain request', async () => {
    const middleware = spy(passThrough);
    await through(middleware).post('/echo', {
      data: [1],
      URLParams: { a: 1 },
      cache: 'reload',
      auth: { bearer: 't' },
    });
    const [request] = middleware.values;
    expect(Object.getPrototypeOf(request)).to.equal(Object.prototype);
    expect(request).to.have.keys('url', 'method', 'headers', 'body', 'signal', 'cache');
    expect(request).to.include({
      url: `${origin}/echo?a=1`,
      method: 'POST',
      body: '[1]',
      cache: 'reload',
    });
    expect(request.headers).to.be.instanceOf(Headers);
    expect(Object.fromEntries(request.headers)).to.eql({
      authorization: 'Bearer t',
      'content-type': 'application/json',
    });
    expect(request.signal).to.be.instanceOf(AbortSignal);
  });

  it('may change the request in place, or pass on a copy', async () => {
    const inPlace = (request, next) => {
      request.headers.set('X-A', '1');
      return next(request);
    };
    const copying = (request, next) =>
      next({ ...request, url: `${origin}/echo/moved`, method: 'PUT', body: 'new' });
    const received = await echoed(through(inPlace, copying).post('/echo', { body: 'old' }));
    expect(received).to.include({ url: '/echo/moved', method: 'PUT', body: 'new' });
    expect(received.headers).to.include({ 'x-a': '1' });
  });

  it('may call next many times, and gets any status from it', async () => {
    const endpoint = await script({ status: 500 }, ECHO);
    const again = async (request, next) => {
      expect((await next(request)).status).to.equal(500);
      return (await Promise.all(times(2, () => next(request))))[1];
    };
    expect((await echoed(through(again).post(endpoint.url, { data: [1] }))).body).to.equal('[1]');
    expect(await endpoint.count()).to.equal(3);
  });

  it('may read a response and replace it', async () => {
    const unwrap = async (request, next) =>
      Response.json((await (await next(request)).json()).result);
    expect(await echoed(through(unwrap).get(reply({ json: { result: [1] } })))).to.eql([1]);
  });

  it('may read a clone and return the original', async () => {
    const peek = async (request, next) => {
      const response = await next(request);
      await response.clone().text();
      return response;
    };
    const response = await through(peek).get(reply(OK));
    expect([response.responseJSON, await response.json()]).to.eql([OK.json, OK.json]);
    expect(response.url).to.equal(origin + reply(OK));
  });

  it('may recover from a network error', async () => {
    const fallback = (request, next) => next(request).catch((error) => Response.json(error.name));
    expect(await echoed(through(fallback).get('/malformed'))).to.equal('TypeError');
  });

  it('is told of an abort through the signal', async () => {
    const entered = deferred();
    const call = through(({ signal }) => never(entered.resolve(signal))).get('/a');
    const signal = await entered.promise;
    call.abort('enough');
    await failure(call, 'abort');
    expect(signal).to.include({ aborted: true, reason: 'enough' });
  });

  it('may pass on a signal of its own', async () => {
    const endpoint = await script(STALL);
    const controller = new AbortController();
    const call = through((request, next) => next({ ...request, signal: controller.signal })).get(
      endpoint.url,
    );
    await endpoint.held();
    controller.abort('mine');
    expect(await rejection(call)).to.equal('mine');
    await endpoint.closedEarly();
  });

  it('gets a clear error for a missing response or request', async () => {
    for (const broken of [
      () => {},
      (_request, next) => next(),
      (_request, next) => next({ url: 5 }),
    ]) {
      const { error } = await through(broken).get('/echo').safe();
      expect(error).to.be.instanceOf(TypeError);
      expect(error.message).to.match(/middleware|next|url/);
    }
  });

  it('gets a rejection from next once it has answered', async () => {
    const middleware = spy(() => Response.json(1));
    const fetch = mockFetch();
    await through(middleware).get('/a', { fetch });
    const [[request, next]] = middleware.calls;
    expect(await rejection(next(request))).to.be.instanceOf(Error);
    expect(fetch.calls).to.eql([]);
  });
});
