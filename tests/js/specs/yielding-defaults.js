import { expect } from 'chai';
import { client, echoed, fetchArguments } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';

const JSON_TYPE = 'application/json';
const FORM_TYPE = 'application/x-www-form-urlencoded';
const png = new File(['x'], 'a.png', { type: 'image/png' });

describe('a default Content-Type', () => {
  const labelled = (type) => ({ headers: { 'Content-Type': type } });
  const sentAs = async (defaults, options) =>
    (await echoed(client(defaults).post('/echo', options))).headers['content-type'];

  for (const type of [JSON_TYPE, 'application/vnd.api+json', FORM_TYPE, 'multipart/form-data']) {
    it(`of ${type} yields to the type of the body`, async () => {
      expect(await sentAs(labelled(type), { data: png })).to.equal('image/png');
      expect(await sentAs({ dynamicOptions: () => labelled(type) }, { body: png })).to.equal(
        'image/png',
      );
      expect(await sentAs(labelled(type), { data: new URLSearchParams('a=1') })).to.include(
        FORM_TYPE,
      );
    });
  }

  it('labels a body that has no type', async () => {
    for (const body of ['{}', new Blob(['{}']), Uint8Array.of(49)]) {
      expect(await sentAs(labelled(JSON_TYPE), { body })).to.equal(JSON_TYPE);
    }
  });

  it("is kept if it is of another kind, and the call's own always is", async () => {
    const octets = 'application/octet-stream';
    expect(await sentAs(labelled(octets), { data: png })).to.equal(octets);
    expect(await sentAs({}, { data: png, ...labelled(JSON_TYPE) })).to.equal(JSON_TYPE);
  });
});

describe('a default query', () => {
  it('yields to the URL when it is default data, or written by a function', async () => {
    const queryFormat = (params) => new URLSearchParams(params);
    for (const defaults of [{ data: { a: 1, b: 1 } }, { URLParams: { a: 1, b: 1 }, queryFormat }]) {
      const { url } = await fetchArguments(new URL('/x?a=2', origin), {}, defaults);
      expect(url).to.equal(`${origin}/x?a=2&b=1`);
    }
  });
});
