// The types that calls give. This file is only compiled, and its exports must be fit for a declaration file.
import FarFetch, { type Middleware, type Progress, type ServerSentEvent } from 'far-fetch-wasm';
import CoreClient from 'far-fetch-wasm/core';
import { jsonText, typed, untyped } from 'far-fetch-wasm/openapi';
import type { ErrorOf, JSONOf, OptionsOf, PathOf, TypedClient } from 'far-fetch-wasm/openapi';
import SlimClient from 'far-fetch-wasm/slim';
import { typeOf } from './exact.js';
import type { paths as Playground } from './playground.js';
import type { paths as WithOptions } from './shapes-with-options.js';
import type { paths } from './shapes.js';

type Pet = { name: string; tags?: string[] };
declare const file: File;
declare const input: HTMLInputElement;
const pathParams = { id: 'a' };

export const api = typed<paths>(new FarFetch());
export const playground = typed<Playground>(new FarFetch());

// Successes.
export const put = () => api.put('/play/{id}/statuses', { pathParams });
export const response = await put();
typeOf(response.status).is<200 | 202 | 204>();
if (response.status === 200) typeOf(response.responseJSON).is<Pet>();
if (response.status === 202) typeOf(response.responseJSON).is<{ job: number }>();
if (response.status === 204) typeOf(response.responseJSON).is<null>();
typeOf(await put().json()).is<Pet | { job: number } | null>();
typeOf(await put().retry().json()).is<Pet | { job: number } | null>();
typeOf(await api.get('/play/{id}/statuses', { pathParams }).json()).is<Pet>();
typeOf(await api.post('/play/{id}/statuses', { pathParams }).json()).is<Pet>();
typeOf(await api.patch('/play/{id}/statuses', { pathParams }).json()).is<unknown>();
typeOf((await api.head('/play/{id}/statuses', { pathParams })).responseJSON).is<null>();
const schema = { '~standard': { validate: () => ({ value: 1 }) } };
typeOf(await put().json(schema)).is<number>();

// Failures.
export const result = await put().safe();
if (!result.ok && result.kind === 'timeout') typeOf(result.error).is<DOMException>();
if (!result.ok && result.kind === 'decode') typeOf(result.error.status).is<number>();
if (!result.ok && result.kind === 'status') {
  const { error } = result;
  if (error.status === 404) typeOf(error.response.responseJSON).is<{ missing: string } | null>();
  if (error.status === 410) typeOf(error.response.responseJSON).is<null>();
  if (error.status === 418) typeOf(error.response.responseJSON).is<string[] | null>();
  if (error.status === 503) typeOf(error.response.responseJSON).is<{ code: number } | null>();
  if (error.response.status === 400) typeOf(error.response.responseJSON).is<string[] | null>();
}
declare const undescribed: ErrorOf<Playground, 'get', '/people/{id}'>;
if (undescribed.status === 500) typeOf(undescribed.response.responseJSON).is<unknown>();

const lenient = await api.put('/play/{id}/statuses', {
  pathParams,
  validateStatus: (n) => n < 500,
});
if (lenient.status === 404) typeOf(lenient.responseJSON).is<{ missing: string } | null>();
if (lenient.status === 200) typeOf(lenient.responseJSON).is<Pet>();

// Media types.
const any = api.get('/play/{id}/media', { pathParams });
typeOf(await any.json()).is<Pet | string>();
typeOf((await any).responseJSON).is<Pet | string | null>();
const asked = await api.get('/play/{id}/media', {
  pathParams,
  headers: { Accept: 'application/json' },
  onDownloadProgress: (progress) => typeOf(progress).is<Progress>(),
});
typeOf(asked.responseJSON).is<Pet>();
typeOf(asked.responseText).is<null>();
typeOf((await api.post('/play/{id}/media', { pathParams })).responseText).is<string | null>();
typeOf(await api.put('/play/{id}/media', { pathParams }).json()).is<Pet>();
const download = playground.get('/download', { URLParams: { megabytes: 1 } });
typeOf(await download.blob()).is<Blob>();
typeOf(await download.json()).is<unknown>();
const unread = await api.get('/play/{id}/statuses', { pathParams, responseType: 'stream' });
typeOf(unread.responseJSON).is<Pet | null>();

// Streams.
const post = { pathParams, method: 'post', data: { name: 'Rex' } } as const;
for await (const line of api.ndjson('/play/{id}/stream', post)) typeOf(line).is<Pet>();
for await (const event of playground.events('/events')) typeOf(event).is<ServerSentEvent>();

// Values that are not written in place.
interface Filter {
  name?: string;
}
declare const filter: Filter;
declare const headers: Record<string, string>;
declare const maybe: { name: string } | undefined;
void playground.get('/people', { URLParams: filter, headers: new Headers() });
void playground.post('/people', { data: { name: 'A' }, headers });
void playground.get('/account', { headers: { ...headers, 'X-Api-Key': 'k', 'X-Trace': 1 } });
void playground.post('/people', { data: { name: 'A' }, files: { photo: input.files?.[0] } });
void playground.post('/uploads', { files: { files: input.files! } });
void playground.post('/people', { data: { name: 'A' }, files: {} });
void api.post('/echo/json', { data: { name: 'Rex', tags: ['a'] } as const });
void api.post('/echo/one-of', { data: { kind: 'cat', lives: 9 } });
void api.get('/echo/form');
void api.patch('/echo/json', {
  data: maybe,
  headers: { 'Content-Type': 'application/merge-patch+json' },
});
void api.post('/echo/multipart', {
  data: { title: 'T', pet: jsonText({ name: 'Rex' }) },
  files: { cover: file },
  onUploadProgress: ({ percent }) => percent,
});
typeOf(await FarFetch.all([any.json(), download.blob()])).is<[Pet | string, Blob]>();

// Types for a function around a call.
export const search = (options?: OptionsOf<Playground, 'get', '/people'>) =>
  playground.get('/people', options);
typeOf((await search()).responseJSON).is<{ id: number; name: string; knownFor: string }[]>();
export const add = (options: OptionsOf<Playground, 'post', '/people'>) =>
  playground.post('/people', options).safe();
export const upload = (options: OptionsOf<paths, 'post', '/echo/multipart'>) =>
  api.post('/echo/multipart', options);
declare const json: JSONOf<paths, 'get', '/play/{id}/statuses'>;
typeOf(json).is<Pet>();
declare const path: PathOf<Playground, 'patch'>;
typeOf(path).is<'/people/{id}' | '/tus/{id}'>();

// Clients.
export const child = api.extend({ retry: 2 });
child satisfies TypedClient<paths>;
typeOf(await child.extend().get('/play/{id}/statuses', { pathParams }).json()).is<Pet>();
typeOf(untyped(child)).is<FarFetch>();
typeOf(child.use).is<(middleware: Middleware) => () => void>();
typed<paths>(new SlimClient()) satisfies TypedClient<paths>;

export const core = typed<paths>(new CoreClient()).extend({ timeout: 1 });
typeOf(await core.get('/play/{id}/statuses', { pathParams, timeout: 1 }).json()).is<Pet>();
typeOf(untyped(core)).is<CoreClient>();

export class Shop extends FarFetch {
  currency = 'EUR';
}
export const shop = typed<paths, never, Shop>(new Shop()).extend();
typeOf(shop.currency).is<string>();
typeOf(untyped(shop)).is<Shop>();

declare module 'far-fetch-wasm' {
  interface RequestOptions {
    next?: { revalidate: number };
  }
}
void api.get('/echo/query', { next: { revalidate: 60 } });

// Types that were written with `Blob` for binary, markers of `readOnly` and `writeOnly`, and `readonly`.
const exact = typed<WithOptions>(new FarFetch());
void exact.post('/echo/multipart', { data: { title: 'T' }, files: { cover: file, pages: [file] } });
void exact.put('/echo/raw', { data: file });
export const account = await exact
  .post('/echo/account', { data: { name: 'A', password: 'p', friends: [] } })
  .json();
typeOf(account.friends?.[0]?.id).is<number | undefined>();

// openapi-typescript 6 leaves out what is absent.
interface Older {
  '/a': { get: { responses: { 200: { content: { 'application/json': Pet } }; 404: never } } };
  '/b': { delete: { responses: { 204: { content: never } } } };
}
typeOf(await typed<Older>(new FarFetch()).get('/a').json()).is<Pet>();
typeOf(await typed<Older>(new FarFetch()).delete('/b').json()).is<null>();

// A schema that holds itself, a tuple, and one that says nothing.
type Tree = string | Tree[] | { [name: string]: Tree };
type Nested = {
  content: { 'application/json': { tree: Tree; at: [number, string]; rest: unknown } };
};
interface Deep {
  '/': { post: { requestBody: Nested; responses: { 200: Nested } } };
}
const deep = await typed<Deep>(new FarFetch())
  .post('/', { data: { tree: [{ a: [['b']] }], at: [1, 'a'], rest: null } })
  .json();
deep.tree satisfies Tree;
typeOf(deep.at).is<[number, string]>();
typeOf(deep.rest).is<unknown>();

// A multipart body that allows other fields.
type Open = {
  content: { 'multipart/form-data': { pages: string[] } & { [name: string]: unknown } };
};
void typed<{ '/': { post: { requestBody: Open; responses: {} } } }>(new FarFetch()).post('/', {
  files: { pages: [file], other: file },
});
