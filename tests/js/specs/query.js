import { expect } from 'chai';
import { FarFetchError } from 'far-fetch-wasm';
import fc from 'fast-check';
import { times } from '../helpers/async.js';
import { client, echoed, expectRefused, failure, fetchArguments } from '../helpers/client.js';
import { anyText, forAll } from '../helpers/data.js';
import { origin } from '../helpers/environment.js';
import { OK, script } from '../helpers/server.js';

const pathOf = async (...args) => (await fetchArguments(...args)).url.slice(origin.length);
const queryOf = async (options, defaults) =>
  (await echoed(client(defaults).get('/echo', options))).query;

describe('the query', () => {
  it('may be URLSearchParams, with repeated keys', async () => {
    for (const name of ['data', 'URLParams']) {
      expect(await pathOf('/a', { [name]: new URLSearchParams('a=1&a=2') })).to.equal('/a?a=1&a=2');
    }
  });

  it('may be a list of pairs', async () => {
    const pairs = [
      ['a', 1],
      ['a', 'b c'],
    ];
    for (const name of ['data', 'URLParams']) {
      expect(await pathOf('/a', { [name]: pairs })).to.equal('/a?a=1&a=b+c');
    }
  });

  it("merges the client's URLParams into every form of the call's", async () => {
    const defaults = { URLParams: { key: 'k', page: 1 } };
    for (const options of [
      { URLParams: { page: 2 } },
      { data: { page: 2 } },
      { URLParams: new URLSearchParams('page=2') },
    ]) {
      expect(await queryOf(options, defaults)).to.have.deep.members([
        ['key', 'k'],
        ['page', '2'],
      ]);
    }
    expect(await queryOf({ URLParams: { key: undefined } }, defaults)).to.eql([['page', '1']]);
  });

  it('of 16,000 keys in the URL is merged with as many defaults, and as many of the call', async () => {
    const pairs = (from, value) => times(16_000, (index) => [`k${from + index}`, value]);
    const [inURL, defaults, own] = [pairs(0, 'url'), pairs(8000, 'default'), pairs(20_000, 'own')];
    const { url } = await fetchArguments(
      `/a?${new URLSearchParams(inURL)}`,
      { URLParams: new URLSearchParams(own) },
      { URLParams: Object.fromEntries(defaults) },
    );
    expect([...new URL(url).searchParams]).to.eql([
      ...inURL,
      ...defaults.slice(8000, 12_000),
      ...own,
    ]);
  });

  it('is not the data of a DELETE under dataAsBody, which as a default spares a GET', async () => {
    const [ff, data] = [client({ dataAsBody: true }), { a: 1 }];
    expect(await echoed(ff.delete('/echo', { data }))).to.include({
      url: '/echo',
      body: '{"a":1}',
    });
    expect((await echoed(ff.get('/echo', { data }))).url).to.equal('/echo?a=1');
  });

  it('cannot come from both data and URLParams', async () => {
    const endpoint = await script(OK);
    for (const verb of ['get', 'head', 'delete']) {
      const error = await failure(
        client()[verb](endpoint.url, { data: { a: 1 }, URLParams: { b: 2 } }),
        'usage',
      );
      expect(error).to.be.instanceOf(FarFetchError);
      expect(error.message).to.include('data').and.include('URLParams');
    }
    expect(await endpoint.count()).to.equal(0);
    expect(await pathOf('/a', { data: {}, URLParams: { b: 2 } })).to.equal('/a?b=2');
  });

  it('writes each kind of value', async () => {
    const data = {
      object: { a: [1] },
      list: [1, 'b'],
      none: null,
      gone: undefined,
      day: new Date(0),
      zero: 0,
      no: false,
      empty: '',
      big: 2n ** 64n,
      real: 1.5e-7,
    };
    expect(Object.fromEntries(await queryOf({ data }))).to.eql({
      object: '{"a":[1]}',
      list: '[1,"b"]',
      none: 'null',
      day: '1970-01-01T00:00:00.000Z',
      zero: '0',
      no: 'false',
      empty: '',
      big: '18446744073709551616',
      real: '1.5e-7',
    });
  });

  it('takes the fields of a class instance', async () => {
    const data = new (class Filter {
      page = 2;
    })();
    expect(await pathOf('/a', { data })).to.equal('/a?page=2');
  });

  it('carries any text unchanged', async () => {
    await forAll(fc.dictionary(anyText, anyText), async (data) => {
      const { url } = await fetchArguments('/a', { data });
      expect([...new URL(url).searchParams]).to.eql(Object.entries(data));
    });
    expect(await queryOf({ data: { 'a&b=': '#?+ %é' } })).to.eql([['a&b=', '#?+ %é']]);
  });

  it('keeps an existing query and fragment', async () => {
    const data = { b: 2 };
    expect(await pathOf('/x?a=1#top', { data })).to.equal('/x?a=1&b=2#top');
    expect(await pathOf('/x#top?a', { data })).to.equal('/x?b=2#top?a');
    expect(await pathOf('/x?', { data })).to.equal('/x?b=2');
    expect(await pathOf('/x?flag&a=%20,', { data })).to.equal('/x?flag&a=%20,&b=2');
  });

  it('leaves the URL unchanged when there is nothing to add', async () => {
    for (const data of [undefined, null, {}, [], { a: undefined }, new URLSearchParams()]) {
      expect(await pathOf('/x#top', { data })).to.equal('/x#top');
    }
  });

  it('refuses data that has no fields', async () => {
    for (const data of ['a=1', 5, true, [1], new Map([['a', 1]]), new Set([1])]) {
      await expectRefused({ data }, 'data');
    }
  });

  it('refuses an invalid date', async () => {
    const error = await failure(client().get('/echo', { data: { day: new Date(NaN) } }), 'usage');
    expect(error).to.be.instanceOf(TypeError);
  });

  describe('queryFormat', () => {
    const written = async (queryFormat, data) =>
      (await queryOf({ queryFormat, data })).map((pair) => pair.join('=')).join('&');

    it('of a call writes the defaults that a child has merged with URLSearchParams', async () => {
      const parent = client({ URLParams: new URLSearchParams('a=1&a=2&b=old') });
      const child = parent.extend({ URLParams: { b: [3, 4] } });
      const urlOf = async (ff, options) => (await echoed(ff.get('/echo', options))).url;
      expect(await urlOf(child, { queryFormat: 'comma' })).to.equal('/echo?a=1&a=2&b=3,4');
      expect(await urlOf(child.extend({ queryFormat: 'repeat' }))).to.equal(
        '/echo?a=1&a=2&b=3&b=4',
      );
    });

    it('as a function leaves to paramFormats what that names', async () => {
      const queryFormat = (params) => Object.keys(params).join(';');
      const options = { data: { a: 1, ids: [1, 2], b: 1 }, paramFormats: { ids: 'comma' } };
      expect(await pathOf('/a', options, { queryFormat })).to.equal('/a?a;b&ids=1,2');
    });

    it('and its like refuse an unknown name', async () => {
      await expectRefused({ data: { a: 1 }, paramFormats: { a: 'csv' } }, 'paramFormats.a');
      await expectRefused({ formFormat: () => '' }, 'formFormat');
    });

    it('nests objects in brackets', async () => {
      const data = { where: { day: new Date(0), gone: undefined, ids: [1] } };
      const day = 'where[day]=1970-01-01T00:00:00.000Z';
      expect(await written('brackets', data)).to.equal(`${day}&where[ids][]=1`);
      expect(await written('indices', data)).to.equal(`${day}&where[ids][0]=1`);
    });

    it('may be a function of all the parameters', async () => {
      const defaults = { URLParams: { key: 'k' } };
      const asText = (params) => Object.keys(params).join(';');
      const asParams = (params) => new URLSearchParams(params);
      expect(await pathOf('/a?x', { data: { b: 1 }, queryFormat: asText }, defaults)).to.equal(
        '/a?x&key;b',
      );
      expect(await pathOf('/a', { data: { b: 1 }, queryFormat: asParams }, defaults)).to.equal(
        '/a?key=k&b=1',
      );
    });
  });
});

describe('a queryFormat function', () => {
  it("leaves the caller's array alone when its key is repeated", async () => {
    const first = [1];
    const URLParams = [
      ['a', first],
      ['a', 2],
    ];
    const queryFormat = ({ a }) => `a=${a.join('-')}`;
    const { responseJSON } = await client().get('/echo', { URLParams, queryFormat });
    expect([responseJSON.url, first]).to.eql(['/echo?a=1-2', [1]]);
  });
});
