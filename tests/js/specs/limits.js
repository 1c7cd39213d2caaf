import { expect } from 'chai';
import { collect, collectUntilFailure, rejection } from '../helpers/async.js';
import {
  client,
  expectFarFetchError,
  expectUsable,
  failure,
  fetchArguments,
} from '../helpers/client.js';
import { KIB, MIB, cyclic, nested } from '../helpers/data.js';
import { inChunks } from '../helpers/mocks.js';
import { EVENTS, NDJSON, endless, reply, script } from '../helpers/server.js';

const ENDLESS_JSON = endless({ type: 'application/json', prefix: '[', body: '0,' });

async function expectLimit(name, fields, read) {
  const endpoint = await script(fields);
  const error = await rejection(read(endpoint.url));
  expectFarFetchError(error, 'limit', 200);
  expect(error.message).to.include(name);
  expect(await endpoint.closedEarly()).to.have.length(1);
}

describe('maxResponseSize', () => {
  const limited = client({ maxResponseSize: MIB, retry: { delay: 0 } });

  it('ends an endless body', () =>
    expectLimit('maxResponseSize', ENDLESS_JSON, (url) => limited.get(url)));

  it('ends a gzip bomb', () =>
    expectLimit('maxResponseSize', { ...ENDLESS_JSON, gzip: true }, (url) => limited.get(url)));

  it('is 256 MiB by default', async () => {
    const block = new Uint8Array(MIB);
    const mebibytes = (count) => () => {
      let left = count;
      const pull = (controller) => (left-- > 0 ? controller.enqueue(block) : controller.close());
      return new Response(new ReadableStream({ pull }));
    };
    const read = (count) =>
      client({ fetch: mebibytes(count) })
        .get('/a')
        .bytes();
    expect((await read(256)).length).to.equal(256 * MIB);
    expectFarFetchError(await rejection(read(257)), 'limit', 200);
  }).timeout(60_000);

  it('binds the body methods and download progress', async () => {
    const image = { ...ENDLESS_JSON, type: 'image/png' };
    await expectLimit('maxResponseSize', image, (url) => limited.get(url).blob());
    await expectLimit('maxResponseSize', image, (url) =>
      limited.get(url, { onDownloadProgress() {} }),
    );
  });

  it('does not bind a body that is not buffered, a HEAD, or a call with false', async () => {
    const ff = client({ maxResponseSize: 1 });
    expect(await (await ff.get(reply({ type: 'image/png', body: 'abc' }))).text()).to.equal('abc');
    expect((await ff.head(reply({ json: 'abc' }))).status).to.equal(200);
    expect(await ff.get(reply({ json: 'abc' }), { maxResponseSize: false }).json()).to.equal('abc');
  });

  it('keeps the status of an endless error body', async () => {
    const endpoint = await script({ ...ENDLESS_JSON, status: 400 });
    expect((await rejection(limited.get(endpoint.url))).response.status).to.equal(400);
    await endpoint.closedEarly();
  });
});

describe('maxEventSize', () => {
  const ENDLESS = {
    'an endless data line': ['events', { type: EVENTS, prefix: 'data: ', body: 'x' }],
    'an endless comment': ['events', { type: EVENTS, prefix: ':', body: 'x' }],
    'an endless event of short lines': ['events', { type: EVENTS, body: 'data: x\n' }],
    'an endless NDJSON line': ['ndjson', { type: NDJSON, prefix: '"', body: 'x' }],
  };
  for (const [title, [method, fields]] of Object.entries(ENDLESS)) {
    it(`ends ${title}`, () =>
      expectLimit('maxEventSize', endless(fields), (url) =>
        collect(client()[method](url, { maxEventSize: 64 * KIB })),
      ));
  }

  it('is 16 MiB by default', async () => {
    const fetch = inChunks(['"', ...Array(16).fill('x'.repeat(MIB)), '"\n'], NDJSON);
    expectFarFetchError(await rejection(collect(client({ fetch }).ndjson('/a'))), 'limit', 200);
    expect(await collect(client({ fetch }).ndjson('/a', { maxEventSize: false }))).to.have.length(
      1,
    );
  });

  it('binds each item, not the stream or the chunk', async () => {
    const ff = client({ maxEventSize: 100, reconnect: false });
    const long = 'é'.repeat(60);
    const streams = [
      ff.events('/a', {
        fetch: inChunks(
          [`${': ping\n'.repeat(500)}${'data: a\n\n'.repeat(500)}data: ${long}\n\n`],
          EVENTS,
        ),
      }),
      ff.ndjson('/a', { fetch: inChunks([`${'1\n'.repeat(500)}"${long}"\n`], NDJSON) }),
    ];
    for (const stream of streams) {
      const { items, error } = await collectUntilFailure(stream);
      expect([items.length, error.kind]).to.eql([500, 'limit']);
    }
  });
});

describe('nesting', () => {
  const PLACES = {
    'an option': (value) => ({ next: value }),
    'a query': (value) => ({ data: { a: value } }),
    'a query in brackets': (value) => ({ URLParams: { a: value }, queryFormat: 'brackets' }),
  };
  for (const [place, holding] of Object.entries(PLACES)) {
    it(`in ${place} is refused when too deep or cyclic, and the next request works`, async () => {
      const ff = client();
      for (const value of [cyclic(), nested(65), nested(100_000)]) {
        const error = await failure(ff.get('/echo', holding(value)), 'usage');
        expect(error).to.be.instanceOf(TypeError);
        expect(error.message).to.match(/64|circular|cycl/);
      }
      await expectUsable(ff);
      await fetchArguments('/a', holding(nested(60)));
    });
  }

  it('is refused quickly when a cycle branches', async () => {
    const value = {};
    Object.assign(value, { left: value, right: value });
    for (const holding of Object.values(PLACES))
      await failure(client().get('/echo', holding(value)), 'usage');
  });

  it("is refused in a client's options", async () => {
    await failure(client({ next: cyclic() }).get('/echo'), 'usage');
    expect(() => client().setDefaultOptions({ next: cyclic() })).to.throw(TypeError);
  });

  it('allows one object in two places, and a deep JSON body', async () => {
    const shared = { a: 1 };
    const { init } = await fetchArguments('/a', {
      method: 'POST',
      next: { left: shared, right: shared },
      data: nested(200),
    });
    expect([init.next, init.body]).to.eql([
      { left: shared, right: shared },
      JSON.stringify(nested(200)),
    ]);
  });
});
