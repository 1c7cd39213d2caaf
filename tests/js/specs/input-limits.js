import { expect } from 'chai';
import fc from 'fast-check';
import { client, expectRefused, fetchArguments } from '../helpers/client.js';
import { MIB, forAll, textFile } from '../helpers/data.js';
import { has } from '../helpers/environment.js';
import { wasmBytes, wasmInstanceCount } from '../helpers/memory.js';
import { mockFetch } from '../helpers/mocks.js';
import { STALL, script } from '../helpers/server.js';

const text = (length) => 'x'.repeat(length);
const sparse = () => Object.assign([], { length: 2 ** 32 - 1 });
const keyed = (count, value) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`k${index}`, value]));

/** Small in memory, with 2^60 leaves. */
const branching = (join) =>
  Array(60)
    .fill(0)
    .reduce((inner) => join(inner), 1);

function* endlessPairs() {
  for (let index = 0; ; index++) yield [`k${index}`, '1'];
}

const FORM = { method: 'POST', files: textFile('a.txt') };

describe('input that is too large', function tooLarge() {
  this.timeout(60_000);

  const REFUSED = [
    ['a header of 400 MB', () => ({ headers: { A: text(400e6) } }), 'headers'],
    ['headers that add up', () => ({ headers: keyed(9, text(MIB / 8)) }), 'headers'],
    ['too many headers', () => ({ headers: keyed(10_001, '1') }), 'headers'],
    ['headers without end', () => ({ headers: endlessPairs() }), 'headers'],
    ['bytes as headers', () => ({ headers: new Uint8Array(30e6) }), 'headers'],
    ['a method of 40 MB', () => ({ method: text(40e6) }), 'method'],
    ['a key of 40 MB', () => ({ URLParams: { [text(40e6)]: 1 } }), 'URLParams'],
    ['a path parameter of 40 MB', () => ({ pathParams: { id: text(40e6) } }), 'pathParams'],
    [
      'a written query of 40 MB',
      () => ({ data: { a: 1 }, queryFormat: () => text(40e6) }),
      'URLParams',
    ],
    ['a query that encoding makes too long', () => ({ data: { a: '€'.repeat(MIB) } }), 'url'],
    ['a sparse list of files', () => ({ ...FORM, files: sparse() }), 'files'],
    [
      'a sparse list in a JSON body',
      () => ({ method: 'POST', data: { ids: sparse() } }),
      'data.ids',
    ],
    ['too many fields', () => ({ ...FORM, data: keyed(100_001, 1) }), 'data'],
    ['an option that branches', () => ({ next: branching((a) => ({ a, b: a })) }), 'next'],
    ...['json', 'repeat', 'comma'].flatMap((queryFormat) =>
      Object.entries({
        'of 20 MB': () => Array(20).fill(text(MIB)),
        'of 2,000,000 items': () => Array(2e6).fill(1),
        'that is sparse': sparse,
      }).map(([what, make]) => [
        `a list ${what} in a ${queryFormat} query`,
        () => ({ queryFormat, URLParams: { ids: make() } }),
        'URLParams.ids',
      ]),
    ),
    // The other formats take no list of lists.
    ...['json', 'indices'].map((queryFormat) => [
      `a list that branches in a query of the format ${queryFormat}`,
      () => ({ queryFormat, URLParams: { ids: branching((inner) => [inner, inner]) } }),
      'URLParams.ids',
    ]),
  ];
  for (const [title, make, name] of REFUSED) {
    it(`is refused by name when it is ${title}`, async () => {
      await expectRefused(make(), `\`${name}\` is too large`, '/{id}');
    });
  }

  it('is refused when it is a URL, though a data URL may be longer', async () => {
    await expectRefused({}, '`url` is too large', `/${text(8 * MIB)}`);
    await expectRefused({}, '`url` is too large', `data:,${text(64 * MIB)}`);
    const url = `data:,${text(9 * MIB)}`;
    expect((await fetchArguments(url)).url === url).to.equal(true);
  });

  it('is well above real use, and a body has no limit', async () => {
    const ids = Array.from({ length: 50_000 }, (_, index) => index);
    const options = { URLParams: { ids }, queryFormat: 'repeat', headers: { A: text(MIB / 2) } };
    expect((await fetchArguments('/a', options)).url.split('&')).to.have.length(50_000);

    const data = { text: text(20 * MIB), points: Array(500_000).fill(1) };
    const { body } = (await fetchArguments('/a', { ...FORM, data })).init;
    expect([body.get('text').length, body.get('points').length]).to.eql([20 * MIB, 1_000_001]);
  });

  it('never traps, in any option, and leaves a call in flight alone', async () => {
    const endpoint = await script(STALL);
    const bystander = client().get(endpoint.url);
    await endpoint.held();
    const [instances, bytes] = [wasmInstanceCount(), wasmBytes()];

    const [long, allowed] = [text(100e6), text(4e6)];
    const huge = fc.constantFrom(
      () => long,
      () => Object(long),
      () => Array(25).fill(allowed),
      () => new Uint8Array(20e6),
      () => ({ length: 2 ** 32 }),
      () => ({ toString: () => long }),
      () => Object.assign([], { length: 2 ** 32 - 1 }),
      endlessPairs,
    );
    const within = fc.constantFrom(
      ...'a bearer origins lock methods statusCodes cookie header'.split(' '),
      undefined,
    );
    const names = fc.constantFrom(
      ...`method headers URLParams data files filesFormat queryFormat pathParams errorMsgNoun next
      ${has('the default entry') ? 'retry auth xsrf parsers allowedOrigins middleware metadata uploadURL' : ''}`
        .trim()
        .split(/\s+/),
    );
    const ff = client({
      fetch: mockFetch(() => new Response('', { status: 400 })),
      errorHandler() {},
    });
    await forAll(names, within, huge, async (name, key, make) => {
      const options = { [name]: key ? { [key]: make() } : make() };
      const isUpload = name === 'metadata' || name === 'uploadURL';
      const call = isUpload ? ff.upload('/a', textFile('a'), options) : ff.fetch('/{a}', options);
      expect((await call.safe()).error).not.to.be.instanceOf(WebAssembly.RuntimeError);
    });

    await endpoint.release();
    expect((await bystander).status).to.equal(200);
    expect(wasmInstanceCount()).to.equal(instances);
    expect(wasmBytes() - bytes).to.be.below(64 * MIB);
  });
});
