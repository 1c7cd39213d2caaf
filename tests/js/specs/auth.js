import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { client, echoed, failure, fetchArguments } from '../helpers/client.js';
import { itWith, origin, otherOrigin } from '../helpers/environment.js';

const sentTo = async (url, options) =>
  (await echoed(client(options).get(url))).headers.authorization;

describe('auth', () => {
  const auth = { bearer: 'secret' };

  it('sends no header for an empty token', async () => {
    for (const bearer of [null, '', () => null, () => undefined, () => '']) {
      expect(await sentTo('/echo', { auth: { bearer } })).to.equal(undefined);
    }
  });

  it('refuses a token that a header cannot carry, without showing it', async () => {
    const { error } = await client({ auth: { bearer: 'secret\r\nX-A: 1' } })
      .get('/echo')
      .safe();
    expect(error).to.be.instanceOf(TypeError);
    expect(`${error.message} ${error.stack}`).not.to.include('secret');
  });

  it('puts basic credentials in another header too', async () => {
    const auth = { basic: { username: 'ada', password: 'pw' }, header: 'X-Auth' };
    const { headers } = await echoed(client({ auth }).get('/echo'));
    expect([headers['x-auth'], headers.authorization]).to.eql(['Basic YWRhOnB3', undefined]);
  });

  it("lets a key follow redirects under redirect: 'follow'", async () => {
    const ff = client({ auth: { ...auth, header: 'X-Api-Key' }, redirect: 'follow' });
    expect((await echoed(ff.get('/redirect'))).headers['x-api-key']).to.equal('secret');
  });

  it('names a header, a scheme or statusCodes of the wrong type', async () => {
    for (const [key, value] of Object.entries({ header: 1, scheme: {}, statusCodes: ['403'] })) {
      const error = await failure(client({ auth: { ...auth, [key]: value } }).get('/a'), 'usage');
      expect(error.message).to.include(`auth.${key}`);
    }
  });

  describe('origins', () => {
    it("are baseURL's and those listed", async () => {
      expect(await sentTo(`${origin}/echo`, { auth })).to.equal('Bearer secret');
      expect(await sentTo(`${otherOrigin}/echo`, { auth })).to.equal(undefined);
      for (const listed of [otherOrigin, `${otherOrigin}/path`, new URL(otherOrigin)]) {
        const options = { auth: { ...auth, origins: [listed] } };
        expect(await sentTo(`${otherOrigin}/echo`, options)).to.equal('Bearer secret');
        expect(await sentTo('/echo', options)).to.equal('Bearer secret');
      }
    });

    it('are compared as parsed', async () => {
      // These hosts only ever reach a mock fetch.
      const getsToken = async (url) => {
        const { init } = await fetchArguments(url, {}, { baseURL: 'https://api.test/v1', auth });
        return new Headers(init.headers).has('Authorization');
      };
      for (const url of ['https://API.test:443/x', 'HTTPS://api.test', '//evil.test/x']) {
        expect(await getsToken(url), url).to.equal(true);
      }
      for (const url of [
        'https://api.test.evil.test/',
        'https://api.test@evil.test/',
        'https://evil.test\\@api.test/',
        'https://evil.test/https://api.test',
        'http://api.test/',
        'https://api.test:8443/',
        'https://sub.api.test/',
        'data:,a',
      ]) {
        expect(await getsToken(url), url).to.equal(false);
      }
    });

    itWith('a browser', "are the page's when there is no baseURL, and only then", async () => {
      expect(await sentTo('/echo', { baseURL: '', auth })).to.equal('Bearer secret');
      expect(await sentTo('echo', { baseURL: '/', auth })).to.equal('Bearer secret');
      expect(
        await sentTo(`${otherOrigin.replace('http:', '')}/echo`, { baseURL: '', auth }),
      ).to.equal(undefined);
      expect(await sentTo(`${origin}/echo`, { baseURL: otherOrigin, auth })).to.equal(undefined);
    });

    itWith('Node', 'are required with no baseURL and no page', async () => {
      const error = await failure(new FarFetch({ auth }).get(`${origin}/echo`), 'usage');
      expect(error.message).to.include('origins');
      expect(
        await sentTo(`${origin}/echo`, { baseURL: '', auth: { ...auth, origins: [origin] } }),
      ).to.equal('Bearer secret');
    });
  });
});
