import { expect } from 'chai';
import { client, echoed, expectRefused, failure } from '../helpers/client.js';
import { cyclic, formOf, outline, sha256 } from '../helpers/data.js';
import { itWith } from '../helpers/environment.js';
import { streamOf } from '../helpers/mocks.js';

const post = (options, defaults) => echoed(client(defaults).post('/echo', options));
const typed = (type) => ({ 'Content-Type': type });
const FORM = 'application/x-www-form-urlencoded';

describe('the body', () => {
  for (const method of ['POST', 'PUT', 'PATCH', 'OPTIONS', 'REPORT']) {
    it(`of ${method} is its data as JSON`, async () => {
      const data = { name: 'Zoë 😀', day: new Date(0), list: [null], gone: undefined };
      const { body, headers, url } = await echoed(client().fetch('/echo', { method, data }));
      expect([url, headers['content-type'], body]).to.eql([
        '/echo',
        'application/json',
        JSON.stringify(data),
      ]);
    });
  }

  it('is absent for null and undefined', async () => {
    for (const data of [null, undefined]) {
      const { size, headers } = await post({ data });
      expect([size, headers['content-type']]).to.eql([0, undefined]);
    }
  });

  it('is a form when the content type says so', async () => {
    const data = { name: 'a b&é', object: { a: 1 }, none: null, gone: undefined, day: new Date(0) };
    for (const type of [FORM, `${FORM.toUpperCase()}; charset=UTF-8`]) {
      const { body, headers } = await post({ data }, { headers: { 'content-type': type } });
      expect(headers['content-type'].toLowerCase()).to.include(FORM);
      expect(Object.fromEntries(new URLSearchParams(body))).to.eql({
        name: 'a b&é',
        object: '{"a":1}',
        none: 'null',
        day: '1970-01-01T00:00:00.000Z',
      });
    }
  });

  for (const option of ['data', 'body']) {
    it(`goes as it is when ${option} holds bytes`, async () => {
      const bytes = Uint8Array.of(0, 255, 128, 10);
      const padded = Uint8Array.of(9, ...bytes, 9);
      const expected = await sha256(new Blob([bytes]));
      for (const value of [
        bytes,
        bytes.buffer,
        new DataView(padded.buffer, 1, 4),
        new Blob([bytes]),
      ]) {
        const received = await post({ [option]: value });
        expect([received.sha256, received.headers['content-type']]).to.eql([expected, undefined]);
      }
    });

    it(`goes as it is when ${option} is URLSearchParams`, async () => {
      const { body, headers } = await post({ [option]: new URLSearchParams('a=1&a=2') });
      expect(body).to.equal('a=1&a=2');
      expect(headers['content-type']).to.include(FORM);
    });

    it(`drops a configured content type when ${option} is FormData`, async () => {
      const { parts } = await post(
        { [option]: formOf({ a: '1' }) },
        { headers: { 'content-TYPE': 'application/json' } },
      );
      expect(outline(parts)).to.eql(['a=1']);
    });

    itWith('request streams on HTTP/1.1', `streams when ${option} is a stream`, async () => {
      expect((await post({ [option]: streamOf('one ', 'two') })).body).to.equal('one two');
    });
  }

  it("keeps a Blob's type, and the caller's type for text", async () => {
    const blob = await post({ data: new Blob(['a,b'], { type: 'text/csv' }) });
    const text = await post({ body: '<a/>', headers: typed('application/xml') });
    expect(blob.headers['content-type']).to.equal('text/csv');
    expect([text.headers['content-type'], text.body]).to.eql(['application/xml', '<a/>']);
  });

  it('is refused when JSON would lose or cannot hold the data', async () => {
    for (const data of [new Map([['a', 1]]), new Set([1]), () => {}, Symbol('a')]) {
      await expectRefused({ method: 'POST', data }, 'data');
    }
    for (const data of [cyclic(), { big: 1n }]) {
      expect(await failure(client().post('/echo', { data }), 'usage')).to.be.instanceOf(TypeError);
    }
  });

  it('is refused as a form when the data has no fields', async () => {
    for (const data of [5, [1]]) {
      await expectRefused({ method: 'POST', data, headers: typed(FORM) }, 'data');
    }
  });
});

describe('dataAsBody', () => {
  const remove = (options, defaults) =>
    echoed(client(defaults).delete('/echo', { dataAsBody: true, ...options }));

  it('makes the data of a DELETE its JSON body, beside a query', async () => {
    const { url, headers, body } = await remove({ data: { ids: [1] }, URLParams: { force: 1 } });
    expect([url, headers['content-type'], body]).to.eql([
      '/echo?force=1',
      'application/json',
      '{"ids":[1]}',
    ]);
  });

  it('sends the type that the call gives', async () => {
    const send = (data, type) => remove({ data, headers: typed(type) });
    expect(await send({ a: 'b c' }, FORM)).to.include({ url: '/echo', body: 'a=b+c' });
    expect(await send('a,b', 'text/csv')).to.include({ url: '/echo', body: 'a,b' });
    expect((await send({ a: 1 }, 'multipart/form-data')).parts).to.eql([{ name: 'a', value: '1' }]);
  });

  it('sends URLSearchParams as a form', async () => {
    const data = new URLSearchParams('a=1&a=2');
    expect(await remove({ data })).to.include({ url: '/echo', body: 'a=1&a=2' });
  });

  it('is inherited, and turned off by false', async () => {
    const child = client({ dataAsBody: true }).extend({});
    const send = (options) => echoed(child.delete('/echo', { data: { a: 1 }, ...options }));
    expect(await send()).to.include({ url: '/echo', body: '{"a":1}' });
    expect(await send({ dataAsBody: false })).to.include({ url: '/echo?a=1', size: 0 });
  });

  it('refuses what any body refuses', async () => {
    const data = { ids: new Set([1]) };
    await expectRefused({ method: 'DELETE', dataAsBody: true, data }, 'data.ids');
    await expectRefused({ dataAsBody: true, data: { a: 1 } }, 'GET request cannot have');
    await expectRefused({ method: 'DELETE', dataAsBody: 'yes' }, '`dataAsBody` must be a boolean');
  });
});
