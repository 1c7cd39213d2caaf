import { expect } from 'chai';
import { collectUntilFailure, rejection } from '../helpers/async.js';
import { client, echoed, failure } from '../helpers/client.js';
import { formOf, textFile } from '../helpers/data.js';
import { describeWith, origin } from '../helpers/environment.js';
import { mockFetch, streamOf, withReplaced } from '../helpers/mocks.js';
import { runInNode } from '../helpers/node.js';
import { OK, script } from '../helpers/server.js';

async function expectPointedTo(option, send) {
  const endpoint = await script(OK);
  const error = await failure(send(endpoint.url), 'usage');
  expect(error).to.be.instanceOf(TypeError);
  expect(error.message).to.include(`\`${option}\``);
  expect(await endpoint.count()).to.equal(0);
}

describe('a payload in the wrong place', () => {
  const MISPLACED = [
    ['delete', 'params', { id: 7 }, 'URLParams'],
    ['get', 'params', new URLSearchParams('id=7'), 'URLParams'],
    ['get', 'searchParams', 'id=7', 'URLParams'],
    ['post', 'query', { id: 7 }, 'URLParams'],
    ['post', 'json', { name: 'Ada' }, 'data'],
    ['put', 'json', 0, 'data'],
    ['patch', 'form', { name: 'Ada' }, 'data'],
    ['post', 'formData', formOf({ name: 'Ada' }), 'data'],
    ['post', 'file', textFile('a.txt'), 'files'],
    ['post', 'body', { a: 1 }, 'data'],
    ['post', 'body', [1, 2], 'data'],
    ['post', 'body', Object.assign(Object.create(null), { a: 1 }), 'data'],
    [
      'post',
      'body',
      new (class Person {
        name = 'Ada';
      })(),
      'data',
    ],
    ['post', 'body', new Map([['a', 1]]), 'data'],
  ];
  for (const [verb, key, value, option] of MISPLACED) {
    const type = value.constructor?.name ?? 'bare object';
    it(`is refused as ${verb}(url, { ${key}: ${type} }), naming ${option}`, () =>
      expectPointedTo(option, (url) => client()[verb](url, { [key]: value })));
  }

  const PAYLOADS = {
    FormData: () => formOf({ a: '1' }),
    URLSearchParams: () => new URLSearchParams('a=1'),
    Blob: () => new Blob(['a']),
    ArrayBuffer: () => new ArrayBuffer(1),
    Uint8Array: () => Uint8Array.of(1),
    ReadableStream: () => streamOf('a'),
  };
  for (const [type, make] of Object.entries(PAYLOADS)) {
    it(`is refused when the options are a ${type}`, async () => {
      await expectPointedTo('data', (url) => client().post(url, make()));
      await expectPointedTo('data', (url) => client().fetch(url, make()));
    });
  }

  it("is refused in a client's defaults and in dynamicOptions", async () => {
    const options = { params: { key: 1 } };
    await expectPointedTo('URLParams', (url) => client(options).get(url));
    await expectPointedTo('URLParams', (url) => client({ dynamicOptions: () => options }).get(url));
  });

  it('is refused by streams and by asFetch()', async () => {
    const ff = client();
    const { error } = await collectUntilFailure(
      ff.events('/sse', { method: 'POST', json: { a: 1 } }),
    );
    const bodyError = await rejection(ff.asFetch()('/echo', { method: 'POST', body: { a: 1 } }));
    for (const each of [error, bodyError]) {
      expect(each).to.be.instanceOf(TypeError);
      expect(each.message).to.include('`data`');
    }
  });

  it('is refused on the way to XMLHttpRequest too', () =>
    expectPointedTo('data', (url) =>
      client().post(url, { body: { a: 1 }, onUploadProgress() {} }),
    ));

  it('is not refused when there is nothing to lose', async () => {
    for (const options of [
      { params: {} },
      { params: undefined },
      { json: undefined },
      { file: null },
    ]) {
      expect((await client().post('/echo', options)).status).to.equal(200);
    }
  });

  describe("where the caller's own code gets the options", () => {
    const READERS = {
      middleware: [(request, next) => next(request)],
      beforeSend() {},
      fetch: (url, init) => fetch(url, init),
    };
    for (const [name, reader] of Object.entries(READERS)) {
      it(`is refused beside ${name}`, async () => {
        const ff = client({ [name]: reader });
        await expectPointedTo('data', (url) => ff.post(url, { json: { a: 1 } }));
        await expectPointedTo('URLParams', (url) => ff.get(url, { params: { id: 7 } }));
      });
    }

    it('is left, as `body` or under another name, for middleware', async () => {
      const middleware = [
        ({ search, body, ...request }, next) =>
          next({
            ...request,
            url: `${request.url}?${new URLSearchParams(search)}`,
            body: JSON.stringify(body),
          }),
      ];
      const call = client({ middleware }).post('/echo', { search: { id: 7 }, body: { a: 1 } });
      expect(await echoed(call)).to.include({ url: '/echo?id=7', body: '{"a":1}' });
    });

    it('is left in the same way for fetch', async () => {
      const fetch = mockFetch();
      await client({ fetch }).post('/a', { search: { id: 7 }, body: { a: 1 } });
      expect(fetch.calls[0].init).to.deep.include({ search: { id: 7 }, body: { a: 1 } });
    });
  });

  it('is ignored, as fetch would, by asFetch()', async () => {
    const response = await client().asFetch()('/echo', { params: { id: 7 }, json: 1 });
    expect(await response.json()).to.include({ url: '/echo', size: 0 });
  });

  it('is refused when a body is still an object after middleware', () =>
    expectPointedTo('data', (url) =>
      client({ middleware: [(request, next) => next(request)] }).post(url, { body: { a: 1 } }),
    ));

  it('is not suspected in a body that has text of its own', async () => {
    const body = { toString: () => '<a/>' };
    expect((await echoed(client().post('/echo', { body }))).body).to.equal('<a/>');
  });

  it('is not suspected in keys for the platform', async () => {
    const fetch = mockFetch();
    const options = { next: { revalidate: 1 }, cf: { cacheTtl: 1 }, dispatcher: { a: 1 } };
    await withReplaced(globalThis, 'fetch', fetch, () => client().post('/a', options));
    expect(fetch.calls[0].init).to.deep.include(options);
  });
});

// Each habit is warned of once for a loaded module, so each test has a process of its own.
describeWith('Node', 'a habit from another client', function habits() {
  this.timeout(60_000);

  /** The warnings of each statement, which is run twice and must succeed. */
  async function warningsOf(statements) {
    const { stdout } = await runInNode(`
      const baseURL = ${JSON.stringify(origin)};
      const url = baseURL + '/echo';
      const ff = new FarFetch({ baseURL });
      const warnings = [];
      console.warn = (text) => warnings.at(-1).push(text);
      for (const run of [${statements.map((statement) => `() => ${statement}`)}]) {
        warnings.push([]);
        await run();
        await run();
      }
      console.log(JSON.stringify(warnings));`);
    return JSON.parse(stdout);
  }

  it('gets one warning that names the right option', async () => {
    const HABITS = {
      "ff.post(url, { name: 'Ada' })": '`data`',
      'new FarFetch({ baseUrl: baseURL }).get(url)': '`baseURL`',
      'new FarFetch({ prefixUrl: baseURL }).get(url)': '`baseURL`',
      'ff.get(url, { withCredentials: true })': '`credentials',
      'ff.get(url, { retry: { limit: 2 } })': 'retries`',
      'ff.get(url, { baseURL })': '`baseURL`',
      'ff.get(url, { throwHttpErrors: false })': '`validateStatus`',
      'ff.get(url, { paramsSerializer() {} })': '`queryFormat`',
      'ff.get(url, { errorHandler() {} })': '`errorHandler`',
    };
    const warnings = await warningsOf(Object.keys(HABITS));
    for (const [index, [statement, option]] of Object.entries(HABITS).entries()) {
      expect(warnings[index], statement).to.have.length(1);
      expect(warnings[index][0], statement).to.include(option);
    }
  });

  it('is not suspected in correct use', async () => {
    const statements = [
      'ff.post(url)',
      "ff.post(url, { next: { revalidate: 1 }, cf: {}, dispatcher: undefined, priority: 'low' })",
      "ff.post(url, { credentials: 'include', keepalive: true, timeout: 60000, errorMsg: 'No' })",
      "ff.post(url, { data: { name: 'Ada' }, label: 'for a wrapper of fetch' })",
      "ff.post(url, { label: 'for middleware', middleware: [(request, next) => next(request)] })",
      'ff.extend({ baseURL, retry: { retries: 1 } }).get(url)',
      "ff.fetch(new Request(url, { method: 'POST' }))",
      "ff.asFetch()(url, new Request(url, { method: 'POST' }))",
    ];
    expect((await warningsOf(statements)).flat()).to.eql([]);
  });
});
