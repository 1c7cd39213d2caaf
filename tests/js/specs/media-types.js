import { expect } from 'chai';
import { collect, rejection } from '../helpers/async.js';
import { client, expectFarFetchError, failure } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { inChunks, spy, thrower, toBytes, withReplaced } from '../helpers/mocks.js';
import { NDJSON, reply } from '../helpers/server.js';

const get = (fields, options) => client().get(reply(fields), options);
const answered = (type, body) => client({ fetch: inChunks([body], type) }).get('/a');

describe("a response's media type", () => {
  for (const type of [
    'application/vc+ld+json',
    'text/json',
    'image/svg+JSON',
    'text/html, application/json',
    'application/json, */*',
    'application/json, nonsense',
    'application/json, ',
    'application/json; note="a, text/html"',
  ]) {
    it(`is JSON for ${type}`, async () => {
      expect((await answered(type, '[1]')).responseJSON).to.eql([1]);
    });
  }

  for (const type of [
    'application/json, text/html',
    'application/json+xml',
    'application/jsonp',
    'json',
    '+json',
  ]) {
    it(`is not JSON for ${type}`, async () => {
      expect((await answered(type, '[1]')).responseJSON).to.equal(null);
    });
  }

  it('is the last of two headers from a server', async () => {
    const headers = { 'Content-Type': ['text/html', 'application/json'] };
    expect((await get({ headers, body: '[1]' })).responseJSON).to.eql([1]);
  });

  it('keeps the charset of an earlier header only for the same type', async () => {
    const textOf = async (type) => (await answered(type, [0xe9])).responseText;
    expect(await textOf('text/plain; charset=latin1, text/plain')).to.equal('é');
    expect(await textOf('text/html; charset=latin1, text/plain')).to.equal('\ufffd');
    expect(await textOf('text/plain; note="; charset=utf-8"; charset=latin1')).to.equal('é');
  });

  it('chooses the parser by the last header', async () => {
    const parsers = { 'text/csv': (text) => text.split(',') };
    const fetch = inChunks(['a,b'], 'text/plain, text/csv');
    expect((await client({ fetch, parsers }).get('/a')).responseData).to.eql(['a', 'b']);
  });
});

describe('JSON that is labelled ISO-8859-1', () => {
  const LABEL = '; charset=ISO-8859-1';

  it('is UTF-8 when it is valid as that', async () => {
    expect((await answered(`application/json${LABEL}`, '"é €"')).responseJSON).to.equal('é €');
    expect(await answered(`text/plain${LABEL}`, '"é €"').json()).to.equal('é €');
    const fetch = inChunks(
      [
        [0x22, 0xc3],
        [0xa9, 0x22],
      ],
      `${NDJSON}${LABEL}`,
    );
    expect(await collect(client({ fetch }).ndjson('/a'))).to.eql(['é']);
  });

  it('fails the call when it is not, and the error has the bytes', async () => {
    const error = await failure(answered(`application/json${LABEL}`, [34, 0xe9, 34]), 'decode');
    expect(error.message).to.include('not UTF-8').and.include('`text()`');
    expect(new Uint8Array(await error.response.arrayBuffer())).to.eql(toBytes([34, 0xe9, 34]));
  });

  it('is no value in the body of a failure', async () => {
    const refusal = { status: 422, type: `application/json${LABEL}`, chunks: [[34, 0xe9, 34]] };
    expect((await failure(get(refusal), 'status')).response.responseJSON).to.equal(null);
  });

  it('leaves plain text to its label', async () => {
    expect((await answered(`text/plain${LABEL}`, 'é')).responseText).to.equal('Ã©');
  });
});

describe('a success that is labelled JSON and is not', () => {
  const MISLABELLED = { type: 'application/json', body: 'OK' };

  it('is given by the body methods that need no JSON, as a success', async () => {
    const [afterSend, errorHandler] = [spy(), spy()];
    const call = () =>
      client({ afterSend, errorHandler }).get(reply(MISLABELLED), { errorMsg: 'Failed' });
    expect(await call().text()).to.equal('OK');
    expect(await (await call().blob()).text()).to.equal('OK');
    expect(await call().bytes()).to.eql(toBytes('OK'));
    expect(new Uint8Array(await call().arrayBuffer())).to.eql(toBytes('OK'));
    expect([afterSend.calls.length, errorHandler.calls.length]).to.eql([4, 0]);
  });

  it('still fails the call itself, and json()', async () => {
    expectFarFetchError(await failure(get(MISLABELLED), 'decode'), 'decode', 200);
    expectFarFetchError(await rejection(get(MISLABELLED).json()), 'decode', 200);
  });

  it('fails json() of a call that is also read as text', async () => {
    const call = get(MISLABELLED);
    const [text, error] = await Promise.all([call.text(), rejection(call.json())]);
    expect([text, error.kind]).to.eql(['OK', 'decode']);
  });

  it("is given by text() although the caller's own parser would throw", async () => {
    const parsers = { 'application/json': (text) => JSON.parse(text) };
    expect(await get(MISLABELLED, { parsers }).text()).to.equal('OK');
  });
});

describe("a response whose headers throw, as SvelteKit's do in a server render", () => {
  const hidden = new Error('Hidden');
  const guarded = (status) => () => {
    const response = Response.json([1], { status });
    response.headers.get = thrower(hidden);
    return response;
  };

  it('gives its value to a body method, of the call or its own', async () => {
    const ff = client({ fetch: guarded(200) });
    expect([await ff.get('/a').json(), await ff.get('/a').text()]).to.eql([[1], '[1]']);
    expect(await (await ff.get('/a')).json()).to.eql([1]);
  });

  it('throws that error in place of a parsed value, on a failure too', async () => {
    const success = await client({ fetch: guarded(200) }).get('/a');
    const error = await failure(client({ fetch: guarded(404) }).get('/a'), 'status');
    for (const name of ['responseJSON', 'responseText', 'responseData']) {
      expect(() => success[name]).to.throw(hidden);
      expect(() => error.response[name]).to.throw(hidden);
    }
    expect(await error.response.json()).to.eql([1]);
  });
});

describe('decoding text', () => {
  // Safari 16 to 18 is reported to throw once a single decoder has seen 2 GiB.
  itWith('Node', 'does not put every body through one TextDecoder', async function manyBodies() {
    this.timeout(120_000);
    const body = new Uint8Array(2 ** 25).fill(32);
    const totals = new Map();
    const { decode } = TextDecoder.prototype;
    function countingDecode(input, options) {
      totals.set(this, (totals.get(this) ?? 0) + (input?.byteLength ?? 0));
      return input?.byteLength === body.length ? '' : decode.call(this, input, options);
    }
    const headers = new Headers({ 'Content-Type': 'text/plain' });
    const ff = client({
      fetch: () => ({ status: 200, headers, arrayBuffer: async () => body.buffer }),
    });
    await withReplaced(TextDecoder.prototype, 'decode', countingDecode, async () => {
      for (let count = 0; count < 64; count += 1) await ff.get('/a').text();
    });
    expect([...totals.values()].reduce((sum, total) => sum + total)).to.be.at.least(2 ** 31);
    expect(Math.max(...totals.values())).to.be.below(2 ** 31);
  });
});

describe('json() of a response of another type', () => {
  const parsers = { 'application/json': (text) => BigInt(text), 'text/csv': () => 'a table' };

  it('uses the parser for application/json, however late', async () => {
    for (const type of ['text/plain', 'text/csv', 'application/octet-stream']) {
      const get = () => client({ parsers }).get(reply({ type, body: '9007199254740993' }));
      const late = get();
      await late;
      expect([await get().json(), await late.json()]).to.eql([
        9007199254740993n,
        9007199254740993n,
      ]);
    }
  });
});
