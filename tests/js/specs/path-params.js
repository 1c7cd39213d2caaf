import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { expectRefused, failure, fetchArguments } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';
import { mockFetch } from '../helpers/mocks.js';

describe('pathParams', () => {
  const pathParams = { id: 'a/b' };

  it('fills in a URL object, a Request and a base URL object, but not their queries', async () => {
    const url = new URL('/people/{id}?q=%7Bid%7D', origin);
    for (const target of [url, new Request(url)]) {
      expect((await fetchArguments(target, { pathParams })).url).to.equal(
        `${origin}/people/a%2Fb?q=%7Bid%7D`,
      );
    }
    const baseURL = new URL('/teams/{id}', origin);
    expect((await fetchArguments('/x', { pathParams }, { baseURL })).url).to.equal(
      `${origin}/teams/a%2Fb/x`,
    );
    await expectRefused({ pathParams: {} }, 'pathParams.id', url);
  });

  it('fills in {+name} and a list of any primitives, in a URL object too', async () => {
    const url = new URL('/{+id}/{ids}', origin);
    const sent = await fetchArguments(url, { pathParams: { ...pathParams, ids: [1, 2n, true] } });
    expect(sent.url).to.equal(`${origin}/a/b/1,2,true`);
    for (const id of [[[1]], [null], [{}], { a: 1 }]) {
      await expectRefused({ pathParams: { id } }, 'pathParams.id', '/{id}');
    }
  });

  it('cannot make a path into a host', async () => {
    const fetch = mockFetch();
    const call = new FarFetch({ fetch }).get('/{+path}', { pathParams: { path: '/other.test/a' } });
    expect((await failure(call, 'usage')).message).to.include('another host');
    expect(fetch.calls).to.eql([]);
  });

  it('leaves encoded braces in a string alone', async () => {
    expect((await fetchArguments('/%7Bid%7D', { pathParams })).url).to.equal(`${origin}/%7Bid%7D`);
  });
});
