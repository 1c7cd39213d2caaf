import { expect } from 'chai';
import { expectRefused, fetchArguments } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';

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

  it('leaves encoded braces in a string alone', async () => {
    expect((await fetchArguments('/%7Bid%7D', { pathParams })).url).to.equal(`${origin}/%7Bid%7D`);
  });
});
