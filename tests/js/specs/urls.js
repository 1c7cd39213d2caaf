import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import fc from 'fast-check';
import { client, echoed, expectRefused, failure, fetchArguments } from '../helpers/client.js';
import { anyText, forAll } from '../helpers/data.js';
import { itWith, origin, otherOrigin } from '../helpers/environment.js';

// These hosts only ever reach a mock fetch.
const joined = async (baseURL, url) => (await fetchArguments(url, {}, { baseURL })).url;

describe('URLs', () => {
  const JOINS = [
    ['http://a.test/api', '/people', 'http://a.test/api/people'],
    ['http://a.test/api/', 'people', 'http://a.test/api/people'],
    ['http://a.test/api/', '/people/', 'http://a.test/api/people/'],
    ['http://a.test/api', '#top', 'http://a.test/api#top'],
    ['http://a.test', '@b.test/x', 'http://a.test/@b.test/x'],
    ['http://a.test', '.b.test/x', 'http://a.test/.b.test/x'],
    ['http://a.test', ':81/x', 'http://a.test/:81/x'],
    ['http://a.test', '/go?to=http://b.test', 'http://a.test/go?to=http://b.test'],
    ['/api', 'people', '/api/people'],
  ];
  for (const [baseURL, url, expected] of JOINS) {
    it(`join "${baseURL}" and "${url}"`, async () => {
      expect(await joined(baseURL, url)).to.equal(expected);
    });
  }

  it("never leave the base's host by way of a relative path", async () => {
    const bases = fc.constantFrom(
      'http://a.test',
      'http://a.test/',
      'http://a.test/api',
      '/',
      '/api',
    );
    const pieces = fc.constantFrom(
      '/',
      '\\',
      '@',
      '.',
      '..',
      '\t',
      '\n',
      ' ',
      '?',
      '#',
      '%2f',
      'b.test',
    );
    await forAll(bases, fc.string({ unit: pieces, maxLength: 6 }), async (baseURL, path) => {
      expect(new URL(await joined(baseURL, path), 'http://a.test').host).to.equal('a.test');
    });
    for (const path of ['\\b.test', '/\\b.test', '\t/b.test', '/\n/b.test']) {
      expect(new URL(await joined('/', path), 'http://a.test').host).to.equal('a.test');
    }
  });

  it('may be URL objects, which are left unchanged', async () => {
    const url = new URL('/echo?a=1', otherOrigin);
    const received = await echoed(client().get(url, { data: { b: 2 } }));
    expect([received.headers.host, received.url]).to.eql([url.host, '/echo?a=1&b=2']);
    expect(url.search).to.equal('?a=1');
    expect(await joined(new URL('http://a.test/api'), 'x')).to.equal('http://a.test/api/x');
  });

  it('may be data: URLs', async () => {
    expect((await client().get('data:application/json,[1]')).responseJSON).to.eql([1]);
  });

  it('reach fetch as given when there is no baseURL', async () => {
    expect(await joined('', '../people')).to.equal('../people');
  });

  itWith('a browser', 'resolve against the page when relative', async () => {
    expect((await new FarFetch().get('echo/a')).url).to.equal(`${origin}/echo/a`);
    expect((await new FarFetch({ baseURL: '/echo' }).get('b')).url).to.equal(`${origin}/echo/b`);
  });

  it('that cannot be parsed are a usage error', async () => {
    expect(await failure(client().get('http://[bad'), 'usage')).to.be.instanceOf(TypeError);
  });

  describe('pathParams', () => {
    it('fill every placeholder, from the client and the call', async () => {
      const ff = client({ pathParams: { team: 'a' } });
      const call = ff.get('/echo/{team}/{id}/{id}.{on}/{big}', {
        pathParams: { id: 0, on: false, big: 10n },
      });
      expect((await echoed(call)).url).to.equal('/echo/a/0/0.false/10');
    });

    it('are each exactly one segment', async () => {
      const values = fc.oneof(
        anyText,
        fc.constantFrom('a/b', '../a', 'a?b#c', '%2e%2e', '\\', '{id}', '$&'),
      );
      await forAll(
        values.filter((id) => !['', '.', '..'].includes(id)),
        async (id) => {
          const { url } = await fetchArguments('/people/{id}/pets', { pathParams: { id } });
          expect(new URL(url).pathname.split('/').map(decodeURIComponent)).to.eql([
            '',
            'people',
            id,
            'pets',
          ]);
        },
      );
    });

    it('are refused when missing, empty, dots or objects', async () => {
      for (const personId of [undefined, null, '', '.', '..', {}]) {
        await expectRefused({ pathParams: { personId } }, 'personId', '/people/{personId}');
      }
    });

    it('leave braces alone in the query, and when switched off', async () => {
      expect((await fetchArguments('/{a}?q={a}', { pathParams: { a: 1 } })).url).to.equal(
        `${origin}/1?q={a}`,
      );
      expect((await fetchArguments('/{a}')).url).to.equal(`${origin}/{a}`);
    });
  });
});
