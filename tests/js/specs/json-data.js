import { expect } from 'chai';
import dayjs from 'dayjs';
import { client, echoed, expectRefused, failure } from '../helpers/client.js';
import { fileList, formOf, outline, textFile } from '../helpers/data.js';
import { itWith } from '../helpers/environment.js';
import { spy, streamOf, thrower } from '../helpers/mocks.js';

const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };
const post = (options, defaults) => echoed(client(defaults).post('/echo', options));

describe('a value that JSON would empty', () => {
  const VALUES = {
    File: textFile('a.txt'),
    Blob: new Blob(['a']),
    Set: new Set([1]),
    Map: new Map([['a', 1]]),
    FormData: formOf({ a: '1' }),
    URLSearchParams: new URLSearchParams('a=1'),
    Headers: new Headers({ a: '1' }),
    Error: new Error('own'),
    RegExp: /a/,
    Promise: Promise.resolve(1),
    ArrayBuffer: new ArrayBuffer(1),
    ReadableStream: streamOf('a'),
    Iterator: [1].values(),
  };
  for (const [type, value] of Object.entries(VALUES)) {
    it(`is refused by its path when it is a ${type}`, async () => {
      await expectRefused({ method: 'POST', data: { value } }, 'data.value');
      await expectRefused(
        { method: 'POST', data: { items: [{}, { value }] } },
        'data.items[1].value',
      );
    });
  }

  it('points to files when it is a file', async () => {
    await expectRefused({ method: 'POST', data: { photo: VALUES.File } }, '`files`');
    await expectRefused({ method: 'POST', data: [VALUES.Blob] }, '`files`');
  });

  it('points to files when a file picker has added its own properties', async () => {
    for (const added of [
      { path: './a.txt', relativePath: './a.txt' },
      { uid: 'upload-1' },
      { preview: 'blob:1' },
    ]) {
      const photos = [Object.assign(textFile('a.txt'), added)];
      await expectRefused({ method: 'POST', data: { photos } }, 'data.photos[0]` holds a file');
      expect((await post({ data: { photos: [added] } })).body).to.equal(
        JSON.stringify({ photos: [added] }),
      );
    }
  });

  it('is refused whatever its properties, and however deep', async () => {
    const ids = Object.assign(new Set([1]), { label: 'a' });
    await expectRefused({ method: 'POST', data: { ids } }, 'data.ids');
    const photo = Object.assign(textFile('a.txt'), { preview: 'blob:1' });
    const data = Array(100)
      .fill(0)
      .reduce((inner) => [inner], photo);
    await expectRefused({ method: 'POST', data }, 'holds a file');
  });

  itWith('a page', 'points to files when it is a FileList', async () => {
    await expectRefused({ method: 'POST', data: { photos: fileList(VALUES.File) } }, '`files`');
  });

  it('is refused at the top too, and behind toJSON', async () => {
    for (const data of [VALUES.Promise, VALUES.Error, { ids: { toJSON: () => VALUES.Set } }]) {
      await expectRefused({ method: 'POST', data }, 'data');
    }
  });

  it('is refused in a query, in a form and beside files', async () => {
    for (const value of [VALUES.Set, VALUES.File, { inner: VALUES.Map }]) {
      const data = { culprit: value };
      for (const queryFormat of ['json', 'brackets']) {
        await expectRefused({ data, queryFormat }, 'culprit');
        await expectRefused({ URLParams: data, queryFormat }, 'culprit');
        await expectRefused({ method: 'POST', data, headers: FORM, queryFormat }, 'culprit');
      }
    }
    await expectRefused({ method: 'POST', data: { ids: VALUES.Set }, files: VALUES.File }, 'ids');
  });

  it('is not suspected in what is rightly empty, or writes itself', async () => {
    class Empty {}
    class Ids extends Set {
      toJSON = () => [...this];
    }
    const data = {
      plain: {},
      bare: Object.create(null),
      instance: new Empty(),
      unset: { a: undefined },
      ids: new Ids([1]),
      text: '{}',
    };
    expect((await post({ data })).body).to.equal(JSON.stringify(data));
  });
});

describe('a value with toJSON', () => {
  const ISO = '2024-02-29T12:00:00.000Z';

  for (const queryFormat of ['json', 'repeat', 'brackets', 'indices', 'comma']) {
    it(`is written as a Date is, in the ${queryFormat} format`, async () => {
      const queryOf = async (day) => {
        const data = { day, list: [day], range: { from: day } };
        return (await echoed(client().get('/echo', { data, queryFormat }))).query;
      };
      const query = await queryOf(dayjs(ISO));
      expect(query[0]).to.eql(['day', ISO]);
      expect(query).to.eql(await queryOf(new Date(ISO)));
    });
  }

  it('has no quotation marks in a form, beside files, or in pairs', async () => {
    const data = { day: dayjs(ISO) };
    expect((await post({ data, headers: FORM })).body).to.equal(`day=${encodeURIComponent(ISO)}`);
    expect(outline((await post({ data, files: textFile('a.txt') })).parts)[0]).to.equal(
      `day=${ISO}`,
    );
    expect((await post({ URLParams: [['day', data.day]] })).query).to.eql([['day', ISO]]);
  });

  it('may give a number, an object or nothing', async () => {
    const giving = (value) => ({ toJSON: () => value });
    const URLParams = {
      price: giving(1.5),
      point: giving({ x: 1 }),
      gone: giving(undefined),
      link: new URL('https://example.com/a'),
    };
    expect((await post({ URLParams, queryFormat: 'brackets' })).query).to.eql([
      ['price', '1.5'],
      ['point[x]', '1'],
      ['link', 'https://example.com/a'],
    ]);
  });
});

describe('stringify', () => {
  const withBigInts = (value) =>
    JSON.stringify(value, (_key, each) =>
      typeof each === 'bigint' ? `#${each}` : each,
    ).replaceAll(/"#(\d+)"/g, '$1');

  it('writes a JSON body, once for all attempts, with the client as this', async () => {
    const stringify = spy(withBigInts);
    const ff = client({ stringify });
    const data = { id: 9007199254740993n };
    const middleware = [(request, next) => next(request).then(() => next(request))];
    const { body, headers } = await echoed(ff.post('/echo', { data, middleware }));
    expect([body, headers['content-type']]).to.eql(['{"id":9007199254740993}', 'application/json']);
    expect(stringify.calls).to.eql([[data]]);
    expect(stringify.receivers[0]).to.equal(ff);
  });

  it('gets the values that JSON would empty', async () => {
    const stringify = (data) => JSON.stringify([...(data.ids ?? data)]);
    expect((await post({ data: { ids: new Set([1]) }, stringify })).body).to.equal('[1]');
    expect((await post({ data: new Set([2]), stringify })).body).to.equal('[2]');
  });

  it('is not asked for a query, a form or bytes, nor after false', async () => {
    const stringify = spy(() => '"own"');
    const ff = client({ stringify });
    await ff.get('/echo', { data: { a: { b: 1 } } });
    await ff.post('/echo', { data: { a: 1 }, headers: FORM });
    await ff.post('/echo', { data: new Blob(['a']) });
    await ff.post('/echo', { data: { a: 1 }, stringify: false });
    expect(stringify.calls).to.eql([]);
  });

  it('fails the call when it throws or gives no text', async () => {
    const own = new Error('own');
    const send = (stringify) =>
      failure(client({ stringify }).post('/echo', { data: {} }), 'callback');
    expect(await send(thrower(own))).to.equal(own);
    const error = await send(() => ({}));
    expect(error).to.be.instanceOf(TypeError);
    expect(error.message).to.include('stringify');
    await expectRefused({ method: 'POST', data: {}, stringify: 'superjson' }, 'stringify');
  });
});
