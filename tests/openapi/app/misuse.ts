// Each statement is a mistake. The compiler must point just after its mark, and nowhere else, with a
// message that holds the mark's text.
import FarFetch from 'far-fetch-wasm';
import CoreClient from 'far-fetch-wasm/core';
import { jsonBlob, jsonText, typed } from 'far-fetch-wasm/openapi';
import type { paths as Playground } from './playground.js';
import type { paths as WithOptions } from './shapes-with-options.js';
import type { paths } from './shapes.js';

const people = typed<Playground>(new FarFetch());
const api = typed<paths>(new FarFetch());
const exact = typed<WithOptions>(new FarFetch());
const core = typed<Playground>(new CoreClient());

declare const file: File;
declare const text: string;
declare const perhaps: { cover?: File };
const pathParams = { id: 1 };
const data = { name: 'Rex' };
const files = { cover: file };
const form = { 'Content-Type': 'application/x-www-form-urlencoded' } as const;
const multipart = { 'Content-Type': 'multipart/form-data' } as const;

// Paths and methods.
people.get(/*! "/peple" */ '/peple');
people.get(/*! "/people/1" */ '/people/1', { pathParams });
people.head(/*! "/tus/{id}" */ '/people');
people.patch(/*! "/people/{id}" */ '/people', { data });
people.get(/*! string */ text);
people.get(/*! "/nobody" */ text ? '/people' : '/nobody');
people.get(text ? '/people' : '/people/{id}', /*! never */ {});
people.fetch('/people', { /*! never */ method: text ? 'GET' : 'POST', /*! never */ data });
people.extend({}).get(/*! "/peple" */ '/peple');
people.fetch('/people', { /*! "PUT" */ method: 'PUT', data });
people.events(/*! "/events" */ '/people');
people.ndjson(/*! "/people.ndjson" */ '/events');
api.events('/play/{id}/stream', /*! 'method' is missing */ { pathParams: { id: 'a' }, data });

// Parameters.
people./*! Expected 2 arguments */ get('/people/{id}');
people./*! Expected 2 arguments */ get(text ? '/people' : '/download');
people.get('/people/{id}', /*! 'pathParams' is missing */ {});
people.get('/people/{id}', { pathParams: { /*! 'di' */ di: 1 } });
people.get('/people/{id}', { pathParams: { /*! number */ id: '1' } });
people.get('/people', { /*! undefined */ pathParams });
people.get('/people', { URLParams: { /*! Did you mean to write 'perPage' */ perpage: 2 } });
people.get('/download', { /*! 'megabytes' is missing */ URLParams: {} });
people.get('/people/{id}', { pathParams, /*! undefined */ URLParams: { a: 1 } });
people.get('/account', { /*! "X-Api-Key"' is missing */ headers: { 'X-ApiKey': 'k' } });
people.get('/account', { /*! X-Api-Key */ headers: new Headers() });
people.post('/tus', { headers: { /*! "1.0.0" */ 'Tus-Resumable': '2', 'Upload-Length': 1 } });
api.get('/echo/query', { URLParams: { /*! "name" */ sort: 'size' } });
api.get('/echo/query', { URLParams: { /*! null */ sort: null } });
api.get('/echo/query', { paramFormats: { /*! 'tags' */ tags: 'comma' } });
api.get('/echo/{owner}/{ids}', { pathParams: { owner: 'a', /*! number */ ids: ['1'] } });
typed<paths, 'X-Tenant'>(new FarFetch()).get('/echo/versioned', /*! 'URLParams' is missing */ {});

// JSON.
people./*! Expected 2 arguments */ post('/people');
people.post('/people', /*! 'data' is missing */ {});
people.post('/people', { /*! 'name' is missing */ data: {} });
people.post('/people', { data: { /*! string */ name: 1 } });
people.post('/people', {
  data: { name: 'A', /*! Did you mean to write 'knownFor' */ knownfor: '' },
});
people.post('/people', { data: { name: 'A', /*! 'photo' */ photo: file } });
people.post('/session', { /*! undefined */ data });
api.post('/echo/one-of', { data: { kind: 'cat', /*! 'tricks' */ tricks: 1 } });
exact.post('/echo/account', { data: { /*! 'id' */ id: 1, name: 'A', password: 'p' } });

// What would be sent wrong.
people.get('/people', { /*! undefined */ data });
people.delete('/people', /*! 'dataAsBody' is missing */ { data: { ids: [1] } });
people.fetch('/people', /*! 'dataAsBody' is missing */ { method: 'DELETE', data: { ids: [1] } });
people.delete('/people', { data: { /*! number */ ids: 1 }, dataAsBody: true });
people.delete('/people/{id}', { pathParams, /*! undefined */ data });
people.post('/people', { data, /*! undefined */ body: '{}' });
people.post('/people', { data, headers: { /*! "text/csv" */ 'Content-Type': 'text/csv' } });
people.post('/people', { data, headers: { /*! string */ 'Content-Type': text } });
people.get('/people', { /*! false */ defaultOptionsUsed: false });
api.delete('/echo/form', /*! 'dataAsBody' is missing */ { data, headers: form });
api.get('/echo/json', { /*! never */ data });
api.get('/echo/form', { /*! undefined */ data, headers: form });
api.post('/echo/form', /*! application/x-www-form-urlencoded */ { data });
api.post('/echo/json', { data, /*! undefined */ files });
api.post('/echo/json', { data, /*! application/json */ headers: form });
api.patch('/echo/json', /*! application/merge-patch+json */ { data });
api.post('/echo/json', { /*! null */ data: null });
api.post('/echo/form', { data: { /*! string */ name: file }, headers: form });
api.post('/echo/raw', /*! 'headers' is missing */ { data: 'stop' });
api.post('/echo/raw', { /*! "start" */ data: 'go', headers: { 'Content-Type': 'text/plain' } });
api.post('/echo/raw', { /*! name */ data, headers: { 'Content-Type': 'application/xml' } });
api.put('/echo/raw', { /*! Blob */ data: 'text' });

// Multipart.
api.post('/echo/multipart', /*! multipart/form-data */ { data: { title: 'T', cover: file } });
api.post('/echo/multipart', { /*! 'cover' is missing */ data: { title: 'T' }, headers: multipart });
api.post('/echo/multipart', { /*! 'cover' is missing */ data: { title: 'T' }, files: {} });
api.post('/echo/multipart', /*! 'data' is missing */ { files });
api.post('/echo/multipart', { data: { title: 'T' }, /*! cover */ files: perhaps });
api.patch('/echo/multipart', /*! data, headers */ { files: text ? files : undefined });
api.post('/echo/multipart', { data: { title: 'T' }, files: { /*! Blob */ cover: 'c.png' } });
api.post('/echo/multipart', { data: { title: 'T' }, files: { /*! Blob */ cover: [file] } });
api.post('/echo/multipart', {
  data: { title: 'T' },
  files: { ...files, /*! 'page' */ page: file },
});
api.post('/echo/multipart', {
  data: { title: 'T' },
  files: { ...files, /*! 'year' */ year: file },
});
api.post('/echo/multipart', { data: { title: 'T', /*! "draft" */ state: file }, files });
api.post('/echo/multipart', { data: { title: 'T', /*! JSONText */ pet: data }, files });
api.post('/echo/multipart', { data: { title: 'T', /*! JSONText */ pet: '{}' }, files });
api.post('/echo/multipart', {
  data: { title: 'T', /*! JSONText */ pet: jsonText({ name: 1 }) },
  files,
});
api.post('/echo/multipart', {
  data: { title: 'T', /*! JSONBlob */ pet: jsonBlob({ tags: [] }) },
  files,
});
exact.post('/echo/multipart', { data: { /*! string */ title: file }, files });
exact.post('/echo/multipart', { data: { title: 'T', /*! Blob */ cover: 'c' }, headers: multipart });

// Other options, and results.
people.get('/people', { /*! Did you mean to write 'timeout' */ timeuot: 1 });
people.get('/people', { /*! 'method' */ method: 'POST' });
people.extend({ /*! 'retries' */ retries: 1 });
core.get('/people', { /*! 'retry' */ retry: true });
core./*! 'events' */ events('/events');
typed<paths>(/*! FarFetch */ {});
void (await people.get('/people/{id}', { pathParams }).json())./*! 'email' */ email;
void (await exact.post('/echo/account', { data: { ...data, password: 'p' } }).json())
  ./*! 'password' */ password;
export const /*! number */ count: number = await people.get('/people').json();
