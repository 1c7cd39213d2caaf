import { expect } from 'chai';
import { deferred, never, times } from '../helpers/async.js';
import { client, echoed, failure } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { mockFetch, spy, withReplaced } from '../helpers/mocks.js';
import { OK, STALL, script } from '../helpers/server.js';

// Browsers make a request wait behind an identical one that their cache might be about to store.
const sharing = (options) => client({ dedupe: true, cache: 'no-store', ...options });

// On a server, the option `fetch` would keep calls apart by itself.
const withGlobal = (fetch, test) => withReplaced(globalThis, 'fetch', fetch, test);

async function requestsFor(first, second) {
  const fetch = mockFetch();
  const ff = sharing();
  await withGlobal(fetch, () => Promise.all([ff.fetch('/a', first), ff.fetch('/a', second)]));
  return fetch.calls.length;
}

describe('dedupe', () => {
  it('gives each caller its own response, value and hooks', async () => {
    const endpoint = await script(OK);
    const afterSend = spy();
    const ff = sharing({ afterSend });
    const [first, second] = await Promise.all(times(2, () => ff.get(endpoint.url)));
    first.responseJSON.ok = 'changed';
    expect([second.responseJSON, await first.json(), await second.json()]).to.eql(
      times(3, () => OK.json),
    );
    expect([second.url, afterSend.calls.length]).to.eql([endpoint.url, 2]);
  });

  it('gives each caller the whole of a body that is not parsed', async () => {
    const endpoint = await script({ type: 'text/html', chunks: ['a', 'b'], gap: 10 });
    const ff = sharing();
    const texts = [
      ff.get(endpoint.url).text(),
      ff.get(endpoint.url).then((response) => response.text()),
    ];
    expect(await Promise.all(texts)).to.eql(['ab', 'ab']);
  });

  const DIFFERENT = {
    'a GET and a HEAD': [{}, { method: 'HEAD' }],
    'different credentials modes': [{ credentials: 'include' }, { credentials: 'omit' }],
    'different redirect modes': [{}, { redirect: 'manual' }],
  };
  for (const [title, [first, second]] of Object.entries(DIFFERENT)) {
    it(`never shares between ${title}`, async () => {
      expect(await requestsFor(first, second)).to.equal(2);
    });
  }

  it('shares between calls that are alike', async () => {
    expect(await requestsFor({}, {})).to.equal(1);
  });

  itWith('a browser', 'shares between calls with one transport', async () => {
    const fetch = mockFetch();
    await requestsFor({ fetch }, { fetch });
    expect(fetch.calls).to.have.length(1);
  });

  it('never shares between different transports', async () => {
    const ff = sharing();
    const calls = ['a', 'b'].map((name) =>
      echoed(ff.get('/a', { fetch: async () => Response.json(name) })),
    );
    expect(await Promise.all(calls)).to.eql(['a', 'b']);
  });

  it('closes the connection when every caller has left, and starts afresh', async () => {
    const endpoint = await script(STALL, OK);
    const ff = sharing();
    const outcomes = times(2, () => ff.get(endpoint.url).safe());
    await endpoint.held();
    for (const outcome of outcomes) outcome.abort();
    expect(await echoed(ff.get(endpoint.url))).to.eql(OK.json);
    await endpoint.closedEarly();
  });

  for (const option of ['timeout', 'totalTimeout']) {
    it(`keeps each caller's own ${option}`, async () => {
      const answer = deferred();
      const ff = sharing({ fetch: () => answer.promise.then(() => Response.json(1)) });
      const calls = [ff.get('/a', { [option]: 5 }), ff.get('/a'), ff.get('/a', { [option]: 5 })];
      await Promise.all([failure(calls[0], 'timeout'), failure(calls[2], 'timeout')]);
      answer.resolve();
      expect(await echoed(calls[1])).to.equal(1);
    });
  }

  it('reads the body for a caller that parses a type which the first leaves unread', async () => {
    const endpoint = await script({ type: 'text/csv', body: 'a,b' });
    const ff = sharing();
    const parsers = { 'text/csv': (text) => text.split(',') };
    const [first, second] = await Promise.all([
      ff.get(endpoint.url),
      ff.get(endpoint.url, { parsers }),
    ]);
    expect([await first.text(), second.responseData]).to.eql(['a,b', ['a', 'b']]);
    expect(await endpoint.count()).to.equal(1);
  });

  it('leaves the retries of calls that do not share spread out', async () => {
    const ff = client();
    const shared = ff.get('/a', { dedupe: true, fetch: never });
    const delays = new Set();
    const onRetry = ({ delay }) => void delays.add(delay);
    const fetch = () => new Response(null, { status: 503 });
    const options = { fetch, retry: { retries: 1, maxDelay: 2, onRetry } };
    await Promise.all(times(5, () => ff.get('/b', options).safe()));
    shared.abort();
    expect(delays.size).to.equal(5);
  });
});
