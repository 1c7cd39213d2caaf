import { expect } from 'chai';
import { client, expectRefused, failure } from '../helpers/client.js';
import { itWith, origin, otherOrigin } from '../helpers/environment.js';

describe('allowedOrigins', () => {
  it('lets the listed origins through', async () => {
    const ff = client({ allowedOrigins: [`${origin}/`, new URL(otherOrigin)] });
    for (const url of ['/echo', `${otherOrigin}/echo`])
      expect((await ff.get(url)).status).to.equal(200);
  });

  it('compares parsed origins, and shows no query', async () => {
    // These hosts only ever reach a mock fetch.
    for (const url of [
      'https://a.test.b.test/',
      'https://a.test@b.test/',
      'http://a.test/',
      'https://a.test:1/',
      'data:,a',
    ]) {
      const error = await expectRefused(
        { allowedOrigins: ['https://a.test'] },
        'allowedOrigins',
        `${url}?key=secret`,
      );
      expect(error.message).not.to.include('secret');
    }
  });

  it('refuses everything when empty', async () => {
    await expectRefused({ allowedOrigins: [] }, 'allowedOrigins');
  });

  itWith('a browser', 'resolves a relative URL against the page', async () => {
    const ff = client({ baseURL: '', allowedOrigins: [origin] });
    expect((await ff.get('/echo')).status).to.equal(200);
    await failure(ff.get(`${otherOrigin.replace('http:', '')}/echo`), 'usage');
  });
});
