import { expect } from 'chai';
import { collect, rejection } from '../helpers/async.js';
import { client, echoed, expectFarFetchError, failure } from '../helpers/client.js';
import { itWith, origin } from '../helpers/environment.js';
import { mockFetch, spy, toBytes, withReplaced } from '../helpers/mocks.js';
import { OK, STALL_IN_BODY, reply, script } from '../helpers/server.js';

/** The least of a response that mocks tend to have: no class, no stream and no URL. */
function standIn(text, status = 200) {
  return {
    ok: status < 300,
    status,
    statusText: '',
    url: '',
    headers: new Headers({ 'Content-Type': 'application/json' }),
    clone: () => standIn(text, status),
    arrayBuffer: async () => toBytes(text).buffer,
    text: async () => text,
    json: async () => JSON.parse(text),
  };
}

describe('the transport', () => {
  it('is the global fetch of the moment, given a string and a plain object', async () => {
    const ff = client();
    await ff.get('/echo');
    const fetch = mockFetch();
    await withReplaced(globalThis, 'fetch', fetch, () => ff.get(new URL('/a', origin)));
    expect(fetch.calls).to.eql([{ url: `${origin}/a`, init: { method: 'GET' } }]);
    expect(Object.getPrototypeOf(fetch.calls[0].init)).to.equal(Object.prototype);
  });

  it('is named in the error when there is none', async () => {
    const error = await withReplaced(globalThis, 'fetch', undefined, () =>
      rejection(client().get('/a')),
    );
    expect(error).to.be.instanceOf(TypeError);
    expect(error.message).to.include('fetch');
  });

  it('may be set for a client or a call', async () => {
    const ff = client({ fetch: () => Response.json('client') });
    expect(await echoed(ff.get('/echo'))).to.equal('client');
    expect(await echoed(ff.get('/echo', { fetch: () => Response.json('call') }))).to.equal('call');
    expect(await echoed(ff.get('/echo', { fetch: false }))).to.include({ url: '/echo' });
  });

  it("may be the platform's own, which minds its this", async () => {
    expect((await client({ fetch: globalThis.fetch }).get('/echo')).status).to.equal(200);
  });

  it('must give a response', async () => {
    for (const value of [undefined, null, 'text', {}]) {
      const error = await failure(client({ fetch: async () => value }).get('/a'), 'callback');
      expect(error).to.be.instanceOf(TypeError);
      expect(error.message).to.include('fetch');
    }
  });

  describe('may give a stand-in', () => {
    it('with no stream and no URL', async () => {
      const response = await client({ fetch: () => standIn('[1]') }).get('/a');
      expect([response.responseJSON, await response.json()]).to.eql([[1], [1]]);
      const error = await rejection(client({ fetch: () => standIn('[2]', 400) }).get('/a'));
      expectFarFetchError(error, 'status', 400);
      expect(error.response.responseJSON).to.eql([2]);
    });

    it('where there is no global Response', async () => {
      const ff = client({ fetch: () => standIn('[1]') });
      const response = await withReplaced(globalThis, 'Response', undefined, () => ff.get('/a'));
      expect([response.responseJSON, await response.json()]).to.eql([[1], [1]]);
    });

    it('to every feature that reads a body', async () => {
      const ff = client({ fetch: async () => standIn('[1]') });
      const onDownloadProgress = spy();
      expect(await ff.get('/a', { onDownloadProgress }).text()).to.equal('[1]');
      expect(onDownloadProgress.values.at(-1)).to.eql({ loaded: 3, total: 3, percent: 100 });
      expect(await collect(ff.ndjson('/a'))).to.eql([[1]]);
      expect(await Promise.all([1, 2].map(() => ff.get('/a', { dedupe: true }).json()))).to.eql([
        [1],
        [1],
      ]);
      await failure(ff.get('/a', { maxResponseSize: 2 }), 'limit');
    });
  });

  describe('may be node-fetch', () => {
    const withNodeFetch = async () => client({ fetch: (await import('node-fetch')).default });

    itWith('Node', 'for JSON in both directions, redirects and failures', async () => {
      const ff = await withNodeFetch();
      const response = await ff.post('/echo', { data: { a: 'é' } });
      expect(response.responseJSON.body).to.equal('{"a":"é"}');
      expect(await response.json()).to.eql(response.responseJSON);
      expect(await ff.get('/redirect')).to.include({ url: `${origin}/echo`, redirected: true });
      expect(
        (await failure(ff.get(reply({ status: 400, ...OK })), 'status')).response.responseJSON,
      ).to.eql(OK.json);
      await failure(ff.get('/malformed'), 'network');
    });

    itWith('Node', 'for a body larger than its buffers, and for streams', async () => {
      const ff = await withNodeFetch();
      expect((await ff.get('/gzip?repeat=2000000')).responseJSON).to.have.length(2_000_000);
      expect(await collect(ff.ndjson('/ndjson'))).to.eql([{ n: 0 }, { n: 1 }, { n: 2 }]);
    });

    itWith('Node', 'and still closes the connection on an abort or a limit', async () => {
      const ff = await withNodeFetch();
      const endpoint = await script(STALL_IN_BODY, { type: 'text/plain', body: 'x', repeat: true });
      const call = ff.get(endpoint.url);
      await endpoint.held();
      call.abort();
      await failure(call, 'abort');
      await failure(ff.get(endpoint.url, { maxResponseSize: 1000 }), 'limit');
      await endpoint.closedEarly(2);
    });
  });
});
