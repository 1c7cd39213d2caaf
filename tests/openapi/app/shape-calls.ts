// What goes on the wire and what comes back, for the shapes that the playground lacks.
import type FarFetch from 'far-fetch-wasm';
import { jsonBlob, jsonText, typed, untyped } from 'far-fetch-wasm/openapi';
import { fail, same, type Checks } from './checks.js';
import type { components, paths } from './shapes.js';

type Echo = components['schemas']['Echo'];
type Echoing = { json(): Promise<Echo> };

const FORM = 'application/x-www-form-urlencoded';
const pet = { name: 'Zoë', tags: ['a', 'b c'] };
const PET_AS_FORM = 'name=Zo%C3%AB&tags=a&tags=b+c';
const file = (text: string) => new File([text], 'f.png', { type: 'image/png' });

const urlOf = async (call: Echoing) => decodeURIComponent((await call.json()).url);

async function sent(call: Echoing) {
  const { url, headers, body } = await call.json();
  return [url, headers['content-type'], body];
}

async function partsOf(call: Echoing) {
  const { parts = [] } = await call.json();
  return parts.map(({ name, value, type, text }) => `${name}=${value ?? `<${type}> ${text}`}`);
}

/** The options that make a route under /play give this reply. */
async function replying(ff: FarFetch, reply: object) {
  const pathParams = { id: crypto.randomUUID() };
  await ff.post('/script/{id}', { pathParams, data: [reply] });
  return { pathParams };
}

export const everyEntry: Checks = {
  async 'spells lists as OpenAPI does, in children too'(ff) {
    const api = typed<paths>(ff);
    const URLParams = { tag: ['a', 'b'], filter: { age: 3 }, cursor: undefined };
    const url = '/echo/query?tag=a&tag=b&filter[age]=3';
    same(await urlOf(api.get('/echo/query', { URLParams })), url);
    same(await urlOf(api.extend({ timeout: 60_000 }).get('/echo/query', { URLParams })), url);
    same(await urlOf(untyped(api).get<Echo>('/echo/query', { data: URLParams })), url);
  },

  async 'keeps the spelling that a client chose, and leaves that client alone'(ff) {
    const URLParams = { tag: ['a', 'b'] };
    const api = typed<paths>(ff.extend({ queryFormat: 'comma', filesFormat: 'brackets' }));
    same(await urlOf(api.get('/echo/query', { URLParams })), '/echo/query?tag=a,b');
    const files = { cover: file('c'), pages: [file('p')] };
    const parts = await partsOf(api.post('/echo/multipart', { data: { title: 'T' }, files }));
    same(parts.at(-1), 'pages[]=<image/png> p');

    const unchosen = typed<paths>(ff.extend({ queryFormat: false }));
    same(await urlOf(unchosen.get('/echo/query', { URLParams })), '/echo/query?tag=a&tag=b');
    typed<paths>(ff);
    same(await urlOf(ff.get<Echo>('/echo', { URLParams })), '/echo?tag=["a","b"]');
  },

  async 'keeps the text of a path parameter in its segment'(ff) {
    const pathParams = { owner: '../a?b', ids: '1,2' };
    const { url } = await typed<paths>(ff).get('/echo/{owner}/{ids}', { pathParams }).json();
    same(url, '/echo/..%2Fa%3Fb/1%2C2');
  },

  async 'writes a list in a path, and slashes where the call asks for them'(ff) {
    const pathParams = { owner: 'a/b', ids: [1, 2] };
    same(
      await urlOf(typed<paths>(ff).get('/echo/{+owner}/{ids}', { pathParams })),
      '/echo/a/b/1,2',
    );
  },

  async 'gives one parameter a style of its own, and leaves null out'(ff) {
    const call = typed<paths>(ff).get('/echo/query', {
      URLParams: { tag: ['a', 'b'], filter: { age: 3 }, cursor: null },
      queryFormat: 'comma',
      paramFormats: { filter: 'explode' },
    });
    same(await urlOf(call), '/echo/query?tag=a,b&age=3');
  },

  async "keeps the query's format out of a form"(ff) {
    const data = { title: 'T', friends: [jsonText(pet), jsonText(pet)] };
    const options = { data, files: { cover: file('c') } };
    for (const call of [
      typed<paths>(ff).post('/echo/multipart', { ...options, queryFormat: 'comma' }),
      typed<paths>(ff.extend({ queryFormat: 'comma' })).post('/echo/multipart', options),
    ]) {
      same((await partsOf(call)).slice(1, -1), Array(2).fill(`friends=${JSON.stringify(pet)}`));
    }
  },

  async 'takes required parameters from the client'(ff) {
    const client = ff.extend({ URLParams: { 'api-version': '2' }, headers: { 'X-Tenant': 7 } });
    const api = typed<paths, 'api-version' | 'X-Tenant'>(client);
    same(await urlOf(api.get('/echo/versioned')), '/echo/versioned?api-version=2');
    const call = api.get('/echo/versioned', { headers: { 'X-Scopes': ['a', 'b'] } });
    const { headers } = await call.json();
    same([headers['x-tenant'], headers['x-scopes']], ['7', 'a,b']);
  },

  async 'sends JSON under its described type'(ff) {
    const api = typed<paths>(ff);
    const asJSON = ['/echo/json', 'application/json', JSON.stringify(pet)];
    same(await sent(api.post('/echo/json', { data: pet })), asJSON);
    same(await sent(api.put('/echo/json', { data: pet })), asJSON);
    same(await sent(api.fetch('/echo/json', { method: 'POST', data: pet })), asJSON);

    const type = 'application/merge-patch+json';
    const patch = api.patch('/echo/json', {
      data: { name: null },
      headers: { 'content-type': type },
    });
    same(await sent(patch), ['/echo/json', type, '{"name":null}']);
    same(await sent(api.patch('/echo/json')), ['/echo/json', undefined, '']);
  },

  async 'sends a form'(ff) {
    const headers = { 'Content-Type': FORM } as const;
    const call = typed<paths>(ff).post('/echo/form', { data: pet, headers });
    same(await sent(call), ['/echo/form', FORM, PET_AS_FORM]);
  },

  async 'sends the same multipart body from data and from files'(ff) {
    const api = typed<paths>(ff);
    const fields = { title: 'T', year: 1843, tags: ['a', 'b'] };
    const files = { cover: file('c'), pages: [file('1'), file('2')] };
    const fileParts = ['cover=<image/png> c', 'pages=<image/png> 1', 'pages=<image/png> 2'];
    const expected = ['title=T', 'year=1843', 'tags=a', 'tags=b', ...fileParts];
    same(await partsOf(api.post('/echo/multipart', { data: fields, files })), expected);
    const headers = { 'Content-Type': 'multipart/form-data' } as const;
    const inData = api.post('/echo/multipart', { data: { ...fields, ...files }, headers });
    same(await partsOf(inData), expected);
  },

  async 'sends a multipart body whose files may be undefined'(ff) {
    const headers = { 'Content-Type': 'multipart/form-data' } as const;
    const send = (cover?: File) =>
      partsOf(
        typed<paths>(ff).patch('/echo/multipart', {
          data: { year: 1843 },
          files: cover ? { cover } : undefined,
          headers,
        }),
      );
    same(await send(file('c')), ['year=1843', 'cover=<image/png> c']);
    same(await send(), ['year=1843']);
  },

  async 'sends an object of a multipart body as JSON'(ff) {
    const api = typed<paths>(ff);
    const files = { cover: file('c') };
    const asText = api.post('/echo/multipart', { data: { title: 'T', pet: jsonText(pet) }, files });
    same((await partsOf(asText))[1], `pet=${JSON.stringify(pet)}`);
    const asBlob = api.post('/echo/multipart', { data: { title: 'T', pet: jsonBlob(pet) }, files });
    same((await partsOf(asBlob))[1], `pet=<application/json> ${JSON.stringify(pet)}`);
  },

  async 'sends text and bytes as they are'(ff) {
    const api = typed<paths>(ff);
    const text = api.post('/echo/raw', { data: 'stop', headers: { 'Content-Type': 'text/plain' } });
    same(await sent(text), ['/echo/raw', 'text/plain', 'stop']);
    const xml = { 'Content-Type': 'application/xml; charset=utf-8' } as const;
    const document = api.post('/echo/raw', { data: '<pet/>', headers: xml });
    same(await sent(document), ['/echo/raw', xml['Content-Type'], '<pet/>']);
    const headers = { 'Content-Type': 'application/octet-stream' } as const;
    const bytes = api.post('/echo/raw', { data: new Uint8Array([104, 105]), headers });
    same(await sent(bytes), ['/echo/raw', 'application/octet-stream', 'hi']);
    same(await sent(api.put('/echo/raw', { data: file('p') })), ['/echo/raw', 'image/png', 'p']);
  },

  async 'sends the body of a DELETE in each type'(ff) {
    const api = typed<paths>(ff);
    const body = { data: pet, dataAsBody: true } as const;
    const json = api.delete('/echo/json', { ...body, URLParams: { force: true } });
    same(await sent(json), ['/echo/json?force=true', 'application/json', JSON.stringify(pet)]);
    const form = api.delete('/echo/form', { ...body, headers: { 'Content-Type': FORM } });
    same(await sent(form), ['/echo/form', FORM, PET_AS_FORM]);
    same(await sent(api.delete('/echo/form')), ['/echo/form', undefined, '']);
    const files = { cover: file('c') };
    const parts = api.delete('/echo/multipart', { data: { title: 'T' }, files, dataAsBody: true });
    same(await partsOf(parts), ['title=T', 'cover=<image/png> c']);
  },

  async 'tells successes apart by status'(ff) {
    const api = typed<paths>(ff);
    async function outcome(reply: object) {
      const response = await api.put('/play/{id}/statuses', await replying(ff, reply));
      if (response.status === 200) return response.responseJSON.name;
      return response.status === 202 ? response.responseJSON.job : response.responseJSON;
    }
    same(await outcome({ json: pet }), 'Zoë');
    same(await outcome({ status: 202, type: 'application/vnd.job+json', json: { job: 7 } }), 7);
    same(await outcome({ status: 204 }), null);
  },

  async 'tells failures apart by status, and has null for a page'(ff) {
    const api = typed<paths>(ff);
    async function outcome(reply: object) {
      const result = await api.put('/play/{id}/statuses', await replying(ff, reply)).safe();
      if (result.ok || result.kind !== 'status') fail();
      const { error } = result;
      if (error.status === 404) return error.response.responseJSON?.missing;
      if (error.status === 422) return error.response.responseJSON?.join();
      return error.status === 502 ? error.response.responseJSON?.code : fail();
    }
    const problem = { status: 404, type: 'application/problem+json', json: { missing: 'pet' } };
    same(await outcome(problem), 'pet');
    same(await outcome({ status: 422, json: ['a', 'b'] }), 'a,b');
    same(await outcome({ status: 502, json: { code: 9 } }), 9);
    same(await outcome({ status: 502, type: 'text/html', body: '<h1>Down</h1>' }), undefined);
  },

  async 'resolves with a failure that validateStatus accepts'(ff) {
    const options = await replying(ff, { status: 404, json: { missing: 'pet' } });
    const validateStatus = (status: number) => status < 500;
    const call = typed<paths>(ff).put('/play/{id}/statuses', { ...options, validateStatus });
    const response = await call;
    same(response.status === 404 && response.responseJSON?.missing, 'pet');
  },

  async 'reads text'(ff) {
    const options = await replying(ff, { type: 'text/plain; charset=utf-8', body: 'Zoë' });
    const call = typed<paths>(ff).post('/play/{id}/media', options);
    same(await call.text(), 'Zoë');
    same((await call).responseText, 'Zoë');
    same((await call).responseJSON, null);
  },
};

export const fullEntries: Checks = {
  async 'writes the body of a DELETE with stringify, and sends it again on a retry'(ff) {
    const bodies: unknown[] = [];
    const api = typed<paths>(ff).extend({
      stringify: (value) => JSON.stringify(value, ['name']),
      retry: { delay: 0 },
      middleware: [
        (request, next) =>
          bodies.push(request.body) === 1 ? new Response(null, { status: 503 }) : next(request),
      ],
    });
    const { body } = await api.delete('/echo/json', { data: pet, dataAsBody: true }).json();
    same([...bodies, body], Array(3).fill('{"name":"Zoë"}'));
  },

  async 'streams the answer to a POST'(ff) {
    const api = typed<paths>(ff);
    const request = { method: 'POST', data: pet } as const;
    const seen = [];
    const events = await replying(ff, { type: 'text/event-stream', body: 'data: hi\n\n' });
    for await (const { data } of api.events('/play/{id}/stream', { ...events, ...request })) {
      seen.push(data);
    }
    const lines = await replying(ff, { type: 'application/jsonl', body: '{"name":"Rex"}\n' });
    for await (const { name } of api.ndjson('/play/{id}/stream', { ...lines, ...request })) {
      seen.push(name);
    }
    same(seen, ['hi', 'Rex']);
  },

  async 'leaves a body unread'(ff) {
    const options = { ...(await replying(ff, { json: pet })), responseType: 'stream' } as const;
    const response = await typed<paths>(ff).get('/play/{id}/statuses', options);
    same(response.responseJSON, null);
    same(await response.json(), pet);
  },
};
