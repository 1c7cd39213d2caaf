import { expect } from 'chai';
import { client, expectFarFetchError, failure } from '../helpers/client.js';
import { utf16 } from '../helpers/data.js';
import { has, itWith, origin, otherOrigin } from '../helpers/environment.js';
import { inChunks, spy, thrower, toBytes } from '../helpers/mocks.js';
import { TRICKLE, reply, script } from '../helpers/server.js';

const get = (fields, options) => client().get(reply(fields), options);
const parsed = ({ responseJSON, responseText, responseData }) => [
  responseJSON,
  responseText,
  responseData,
];
const provenance = ({ url, redirected, type }) => ({ url, redirected, type });

describe('the response', () => {
  it('is a real, unread Response', async () => {
    const response = await get({ status: 201, json: { a: 1 }, headers: { 'X-A': '1' } });
    expect(response).to.be.instanceOf(Response);
    expect(response).to.include({ ok: true, status: 201, statusText: 'Created', bodyUsed: false });
    expect(response.headers.get('X-A')).to.equal('1');
    expect(await new Response(response.clone().body).text()).to.equal('{"a":1}');
    expect(await response.json()).to.eql({ a: 1 });
    expect(response.bodyUsed).to.equal(true);
  });

  it('is as whole and as readable when it is large', async () => {
    const size = 300_000;
    const call = client().get(`/gzip?repeat=${size}`);
    const response = await call;
    const expected = JSON.stringify(response.responseJSON);
    expect(expected).to.have.length(size + 2);
    const [copy, last] = [response.clone(), response.clone()];
    expect(provenance(copy)).to.eql(provenance(response));
    expect(await copy.text()).to.equal(expected);
    const mode = has('BYOB readers on responses') ? 'byob' : undefined;
    const { value } = await response.body.getReader({ mode }).read(new Uint8Array(4));
    expect(new TextDecoder().decode(mode ? value : value.subarray(0, 4))).to.equal(
      expected.slice(0, 4),
    );
    expect((await last.blob()).type).to.equal('application/json');
    expect(await call.text()).to.equal(expected);
  });

  for (const [name, base] of Object.entries({ 'its own': origin, another: otherOrigin })) {
    it(`from ${name} origin has a true url, redirected and type, on clones too`, async () => {
      for (const url of [`${base}/echo`, `${base}/redirect`]) {
        const expected = await fetch(url);
        await expected.text();
        const response = await client().get(url);
        for (const copy of [response, response.clone(), response.clone().clone()]) {
          expect(provenance(copy)).to.eql(provenance(expected));
        }
      }
    });
  }

  itWith('a browser', 'can be put in a cache', async () => {
    const cache = await caches.open('responses');
    await cache.put('/key', await get({ json: [1] }));
    expect(await (await cache.match('/key')).json()).to.eql([1]);
  });

  itWith('a browser', 'may be opaque', async () => {
    const { response } = await client()
      .get(`${otherOrigin}/echo`, { mode: 'no-cors', validateStatus: () => true })
      .safe();
    expect(response).to.include({ type: 'opaque', status: 0, responseJSON: null });
    const error = await failure(client().get('/redirect', { redirect: 'manual' }), 'status');
    expect(error.response.type).to.equal('opaqueredirect');
  });

  itWith('Node', 'keeps each Set-Cookie header', async () => {
    const { headers } = await get({ json: 1, headers: { 'Set-Cookie': ['a=1', 'b=2'] } });
    expect(headers.getSetCookie()).to.eql(['a=1', 'b=2']);
  });

  for (const type of [
    'application/json',
    'Application/JSON; Charset=UTF-8',
    'application/problem+json',
  ]) {
    it(`is parsed as JSON for ${type}`, async () => {
      expect(parsed(await get({ type, body: '[1]' }))).to.eql([[1], null, [1]]);
    });
  }

  it('keeps falsy JSON values', async () => {
    for (const json of [0, false, '', null])
      expect((await get({ json })).responseJSON).to.equal(json);
  });

  it('is read as text for text/plain', async () => {
    expect(parsed(await get({ type: 'TEXT/plain', body: '[1]' }))).to.eql([null, '[1]', '[1]']);
  });

  for (const type of ['text/html', 'application/json-seq', 'image/png; a=application/json', '']) {
    it(`is not read for the type "${type}"`, async () => {
      const endpoint = await script({ type, body: 'first ', suffix: 'last', hold: 'end' });
      const response = await client().get(endpoint.url);
      expect(parsed(response)).to.eql([null, null, null]);
      await endpoint.held();
      await endpoint.release();
      expect(await response.text()).to.equal('first last');
    });
  }

  it('gives null for an empty body, whatever its label', async () => {
    for (const type of ['application/json', 'text/plain']) {
      const calls = [
        get({ type }),
        get({ type, chunked: true }),
        get({ type, status: 204 }),
        get({ type, status: 205 }),
        client().head(reply({ type, body: '[1]' })),
      ];
      for (const response of await Promise.all(calls)) {
        expect(parsed(response)).to.eql([null, null, null]);
        expect(await response.text()).to.equal('');
      }
    }
  });

  it("is left unread with responseType: 'stream'", async () => {
    const endpoint = await script(TRICKLE);
    const response = await client().get(endpoint.url, { responseType: 'stream' });
    expect(parsed(response)).to.eql([null, null, null]);
    const reader = response.body.getReader();
    expect((await reader.read()).value[0]).to.equal(toBytes(TRICKLE.body)[0]);
    await reader.cancel();
    await endpoint.closedEarly();
  });

  describe('encodings', () => {
    const json = '"café €"';
    const ENCODED = {
      'UTF-8 with no label': ['', [...toBytes(json)]],
      'UTF-8 with a BOM': ['', [...toBytes(`\ufeff${json}`)]],
      'UTF-16LE with a BOM': ['', utf16(`\ufeff${json}`)],
      'UTF-16BE with a BOM': ['', utf16(`\ufeff${json}`, { bigEndian: true })],
      'UTF-16 by its label': ['; charset=utf-16le', utf16(json)],
      'a BOM that contradicts the label': ['; charset=ISO-8859-1', [...toBytes(`\ufeff${json}`)]],
      'a quoted label': ['; a=b; CHARSET="iso-8859-15"', [34, 99, 97, 102, 0xe9, 32, 0xa4, 34]],
      'an unknown label': ['; charset=no-such', [...toBytes(json)]],
    };
    for (const [title, [parameters, bytes]] of Object.entries(ENCODED)) {
      it(`decode ${title}, and keep the bytes`, async () => {
        const response = await get({ type: `text/plain${parameters}`, chunks: [bytes] });
        expect(response.responseText).to.equal(json);
        expect([...new Uint8Array(await response.arrayBuffer())]).to.eql(bytes);
        const { response: asJSON, kind } = await get({
          type: `application/json${parameters}`,
          chunks: [bytes],
        }).safe();
        expect(kind ?? asJSON.responseJSON).to.equal(bytes.includes(0xc3) ? 'café €' : 'decode');
        expect(await get({ type: `text/html${parameters}`, chunks: [bytes] }).text()).to.equal(
          json,
        );
      });
    }

    it('decode ISO-8859-1', async () => {
      const response = await get({
        type: 'text/plain; charset=ISO-8859-1',
        chunks: [[99, 97, 102, 0xe9]],
      });
      expect(response.responseText).to.equal('café');
    });

    it('do not depend on where the bytes are cut', async () => {
      const fetch = inChunks(
        utf16(`\ufeff${json}`).map((byte) => [byte]),
        'text/plain',
      );
      expect((await client({ fetch }).get('/a')).responseText).to.equal(json);
    });
  });

  describe('parsers', () => {
    const csv = { type: 'Text/CSV; charset=utf-8', body: 'a,b' };

    it('make responseData from the text and the response', async () => {
      const parser = spy(async (text) => text.split(','));
      const ff = client({ parsers: { 'text/csv': parser } });
      const response = await ff.get(reply(csv));
      expect(parsed(response)).to.eql([null, null, ['a', 'b']]);
      expect(parser.calls[0][1].status).to.equal(200);
      expect(parser.receivers[0]).to.equal(ff);
      expect(await response.text()).to.equal('a,b');
    });

    it('can override JSON', async () => {
      const parsers = { 'application/json': (text) => BigInt(text) };
      const response = await get(
        { type: 'application/json', body: '9007199254740993' },
        { parsers },
      );
      expect(parsed(response)).to.eql([9007199254740993n, null, 9007199254740993n]);
    });

    it('merge, and are turned off by false', async () => {
      const ff = client({ parsers: { 'text/csv': () => 'parsed' } });
      const dataWith = async (parsers) => (await ff.get(reply(csv), { parsers })).responseData;
      expect(await dataWith({ 'text/xml': () => 1 })).to.equal('parsed');
      expect(await dataWith({ 'text/csv': false })).to.equal(null);
    });

    it('read error bodies too, and never hide the status', async () => {
      const failing = (parser) =>
        failure(get({ ...csv, status: 400 }, { parsers: { 'text/csv': parser } }), 'status');
      expect((await failing(() => 'parsed')).response.responseData).to.equal('parsed');
      expectFarFetchError(await failing(thrower(new Error('own'))), 'status', 400);
    });

    it('have their throw passed through on a success', async () => {
      const own = new Error('own');
      expect(
        await failure(get(csv, { parsers: { 'text/csv': thrower(own) } }), 'callback'),
      ).to.equal(own);
    });
  });
});
