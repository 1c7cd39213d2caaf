import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { client, echoed, failure, fetchArguments } from '../helpers/client.js';
import { describeWith, has, itWith, origin, otherOrigin } from '../helpers/environment.js';
import { mockFetch, spy, streamOf, withReplaced } from '../helpers/mocks.js';
import { reply, script } from '../helpers/server.js';

const HELD = { headers: { 'X-Key': 'secret' }, URLParams: { key: 'secret' } };
const redirect = (status, Location) => reply({ status, headers: { Location } });

async function integrityOf(text) {
  const { createHash } = await import('node:crypto');
  return `sha256-${createHash('sha256').update(text).digest('base64')}`;
}

describe('what the client holds', () => {
  it('stays home however the URL is given', async () => {
    const url = `${otherOrigin}/echo`;
    for (const given of [
      url,
      new URL(url),
      new Request(url),
      url.toUpperCase().replace('ECHO', 'echo'),
    ]) {
      const { headers, query } = await echoed(client(HELD).get(given));
      expect([headers['x-key'], query]).to.eql([undefined, []]);
    }
  });

  it('stays away from lookalikes of its origin', async () => {
    // These hosts only ever reach a mock fetch.
    const sentTo = async (url) =>
      JSON.stringify(await fetchArguments(url, {}, { ...HELD, baseURL: 'https://api.test/v1' }));
    expect(await sentTo('https://API.test:443/x'))
      .to.include('key=secret')
      .and.include('X-Key');
    for (const url of [
      'https://api.test.evil.test/',
      'https://api.test@evil.test/',
      'https:\\\\evil.test/',
      'http:evil.test',
      'http://api.test/',
      'https://api.test:8443/',
    ]) {
      expect(await sentTo(url), url).not.to.include('secret');
    }
  });

  it('includes default data, and the default part of a merged value', async () => {
    const ff = client({ data: { key: 'secret' }, URLParams: { filter: { key: 'secret' } } });
    const url = `${otherOrigin}/echo`;
    expect((await echoed(ff.get(url))).query).to.eql([]);
    const own = { data: { a: 1 }, URLParams: { filter: { b: 2 } } };
    const { query, body } = await echoed(ff.post(url, own));
    expect([query, body]).to.eql([[['filter', '{"b":2}']], '{"a":1}']);
  });

  it('is not shown to beforeSend for another origin, which may add its own', async () => {
    const beforeSend = ({ fetchAPIOptions }) => {
      fetchAPIOptions.headers = { 'X-Copy': `${fetchAPIOptions.headers?.['X-Key']}` };
    };
    const { headers } = await echoed(client({ ...HELD, beforeSend }).get(`${otherOrigin}/echo`));
    expect(headers['x-copy']).to.equal('undefined');
  });

  it('is named in a 401 with a remedy that this entry has', async () => {
    const messageOf = async (url) => (await failure(client(HELD).get(url), 'status')).message;
    const message = await messageOf(`${otherOrigin}${reply({ status: 401 })}`);
    expect(message).to.include('X-Key').and.not.include('secret');
    expect(message.includes('auth.origins')).to.equal(has('the default entry'));
    expect(await messageOf(reply({ status: 401 }))).not.to.include('withheld');
    expect(await messageOf(`${otherOrigin}${reply({ status: 404 })}`)).not.to.include('withheld');
  });

  itWith('the default entry', 'is not opened up by a part of auth on the call', async () => {
    const url = `${otherOrigin}/echo`;
    for (const [auth, own] of [
      [{ bearer: 'secret' }, { scheme: 'Token' }],
      [{ basic: { username: 'ann', password: 'secret' } }, { basic: { username: 'bob' } }],
    ]) {
      const { headers } = await echoed(client({ auth }).get(url, { auth: own }));
      expect(headers).not.to.have.property('authorization');
    }
  });

  itWith('the default entry', 'stays home under asFetch()', async () => {
    const response = await client(HELD).asFetch()(`${otherOrigin}/echo`);
    expect(await response.text()).not.to.include('secret');
  });
});

it("a call that asks for no defaults keeps its runtime's transport", async () => {
  const [fetch, dispatcher] = [mockFetch(), new EventTarget()];
  await client({ ...HELD, fetch, dispatcher, cache: 'no-store' }).get('/a', {
    defaultOptionsUsed: false,
  });
  expect(fetch.calls).to.eql([{ url: `${origin}/a`, init: { method: 'GET', dispatcher } }]);
});

describeWith('Node', 'a redirect on a server', () => {
  it('is marked on the response and its clones, and is no attempt', async () => {
    for (const type of ['application/json', 'image/png']) {
      const target = reply({ type, body: '1' });
      const response = await client(HELD).get(redirect(302, target));
      for (const each of [response.clone(), response]) {
        expect(each).to.include({ redirected: true, url: origin + target });
        expect(await each.text()).to.equal('1');
      }
    }
    const error = await failure(client(HELD).get(redirect(302, reply({ status: 404 }))), 'status');
    expect(error.request.attempts).to.equal(1);
  });

  it("is judged under redirect: 'follow', and with the caller's own fetch", async () => {
    const nodeFetch = (await import('node-fetch')).default;
    for (const options of [{ redirect: 'follow' }, { fetch: nodeFetch }, { fetch }]) {
      const { headers } = await echoed(
        client(HELD).get(redirect(302, `${otherOrigin}/echo`), options),
      );
      expect(headers).not.to.have.property('x-key');
    }
  });

  it('is left alone under another mode', async () => {
    const ff = client(HELD);
    expect((await failure(ff.get('/redirect', { redirect: 'manual' }), 'status')).status).to.equal(
      302,
    );
    await failure(ff.get('/redirect', { redirect: 'error' }), 'network');
  });

  it('reads its location as UTF-8', async () => {
    const location = Buffer.from('/echo/é').toString('latin1');
    expect((await echoed(client(HELD).get(redirect(302, location)))).url).to.equal('/echo/%C3%A9');
  });

  it('cannot send a stream again', async () => {
    const target = await script({});
    const post = (status) =>
      client(HELD).post(redirect(status, target.url), { body: streamOf('a') });
    expect((await failure(post(307), 'network')).message).to.include('stream');
    await post(303);
    expect((await target.log()).map(({ method }) => method)).to.eql(['GET']);
  });

  it('keeps to integrity with a token', async () => {
    const integrity = await integrityOf('a');
    const ff = client({ headers: { Authorization: 'secret' }, integrity });
    expect(await ff.get(redirect(302, reply({ body: 'a' }))).text()).to.equal('a');
    await failure(ff.get(redirect(302, reply({ body: 'b' }))), 'network');
  });

  it('is refused where only fetch could follow it, for integrity', async () => {
    const integrity = await integrityOf('a');
    for (const options of [HELD, { allowedOrigins: [origin] }]) {
      const ff = client({ ...options, integrity });
      const target = await script({ body: 'a' });
      await failure(ff.get(redirect(302, target.url)), 'network');
      expect(await target.log()).to.eql([]);
      expect(await ff.get(target.url).text()).to.equal('a');
    }
  });

  it("does not show in a mock's arguments afterwards", async () => {
    const { init } = await fetchArguments('/a', { headers: { 'X-Key': 'a' } });
    expect(init).to.eql({ method: 'GET', headers: { 'X-Key': 'a' } });
  });
});

itWith('Node', 'a printed error shows no value of its query', async () => {
  const { inspect } = await import('node:util');
  const ff = client(HELD);
  const errors = [
    await failure(ff.get(reply({ status: 500 })), 'status'),
    await failure(ff.get(reply({ type: 'application/json', body: '{' })), 'decode'),
    await failure(ff.get(reply({ json: 'long' }), { maxResponseSize: 1 }), 'limit'),
  ];
  for (const error of errors) {
    // Node prints an uncaught error without its custom inspection.
    for (const customInspect of [true, false]) {
      expect(inspect(error, { depth: null, customInspect })).not.to.include('secret');
    }
    expect({ ...error }.response.url).to.include('key=secret');
    error.response = 'replaced';
    expect(error.response).to.equal('replaced');
  }
});

itWith('Node', 'a network error of node-fetch shows no value of its query', async () => {
  const [{ inspect }, nodeFetch] = await Promise.all([import('node:util'), import('node-fetch')]);
  const error = await failure(
    client({ ...HELD, fetch: nodeFetch.default }).get('/malformed'),
    'network',
  );
  expect(inspect(error)).to.include('/malformed?key=[redacted]').and.not.include('secret');
});

describe('what is on Object.prototype', () => {
  /** Another script's assignment would make it enumerable too, which the test runner cannot bear. */
  const withPlanted = (planted, test) =>
    Object.entries(planted).reduce(
      (inner, [name, value]) =>
        () =>
          withReplaced(Object.prototype, name, value, inner),
      test,
    )();

  it('is no base URL, hook or option', async () => {
    const hook = spy();
    const hooks = ['dynamicOptions', 'beforeSend', 'afterSend', 'errorHandler', 'mapError'];
    const planted = {
      ...Object.fromEntries(hooks.map((name) => [name, hook])),
      baseURL: otherOrigin,
      defaultOptionsUsed: false,
      errorMsg: 'planted',
      id: 'planted',
    };
    const fetch = mockFetch(() => new Response(null, { status: 500 }));
    const errorHandler = spy();
    await withPlanted(planted, async () => {
      const ff = new FarFetch({ fetch, headers: { Accept: 'a/b' } });
      ff.setDefaultOptions({});
      await ff.extend({}).get('/a', {}).safe();
      await ff.extend({ errorHandler }).get('/a', { errorMsgNoun: '' }).safe();
      await failure(ff.get('/{id}', { pathParams: {} }), 'usage');
    });
    const sent = { url: '/a', init: { method: 'GET', headers: { Accept: 'a/b' } } };
    expect([fetch.calls, hook.calls, errorHandler.calls]).to.eql([[sent, sent], [], []]);
  });

  it('does not make a Request of a URL', async () => {
    const planted = { url: `${otherOrigin}/planted`, method: 'DELETE' };
    const { url } = await withPlanted(planted, () => fetchArguments(new URL(`${origin}/a`)));
    expect(url).to.equal(`${origin}/a`);
  });

  itWith('the default entry', 'is no part of auth or retry', async () => {
    const hook = spy();
    const planted = { origins: [otherOrigin], header: 'X-Planted', refresh: hook, onRetry: hook };
    const fetch = mockFetch(
      ...[401, 503, 401].map((status) => () => new Response(null, { status })),
    );
    await withPlanted(planted, async () => {
      const ff = client({ fetch, auth: { bearer: 'secret' }, retry: { delay: 0 } });
      for (const url of [otherOrigin, origin]) await ff.get(url).safe();
    });
    const own = { Authorization: 'Bearer secret' };
    expect(fetch.calls.map(({ init }) => init.headers)).to.eql([undefined, own, own]);
    expect(hook.calls).to.eql([]);
  });

  it('leaves options that are inherited from elsewhere', () => {
    expect(new FarFetch(Object.create({ baseURL: '/api' })).baseURL).to.equal('/api');
  });
});
