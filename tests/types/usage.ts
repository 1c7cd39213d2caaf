import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import type { ErrorKind, Middleware, ServerSentEvent } from 'far-fetch-wasm';
import Slim, { init } from 'far-fetch-wasm/slim';
import { z } from 'zod';
import { typeOf } from './exact.js';

interface Person {
  name: string;
}
declare const person: Person;
declare const input: HTMLInputElement;

const client = new FarFetch({
  baseURL: new URL(location.href),
  headers: { 'X-Count': 1, 'X-Inherited': null },
  credentials: 'include',
  retry: { retries: 2, delay: (attempt, response) => attempt * (response?.status ?? 1) },
  auth: { bearer: async () => 'token', refresh: ({ client }) => client.post('/refresh') },
  dynamicOptions: async () => ({ timeout: 1000 }),
  beforeSend({ fetchAPIOptions }) {
    typeOf(this).is<FarFetch>();
    typeOf(fetchAPIOptions.method).is<string>();
  },
  errorHandler({ response, kind }) {
    typeOf(kind).is<ErrorKind>();
    if (response) typeOf(response.status).is<number>();
  },
  fetch,
});

// Results
const response = await client.get<Person[]>('/people', { data: person, URLParams: person });
typeOf(response.responseJSON).is<Person[]>();
typeOf(response.responseText).is<string | null>();
response satisfies Response;
typeOf((await client.get('/people')).responseJSON).is<unknown>();
typeOf(await client.get<Person>('/me').json()).is<Person>();
typeOf(await client.get('/me').json<Person>()).is<Person>();
typeOf(await client.get('/age').json(z.string().transform(Number))).is<number>();
typeOf((await client.get<Person>('/me').retry()).responseJSON).is<Person>();

const outcome = await client.get<Person>('/me').safe();
if (outcome.ok) typeOf(outcome.response.responseJSON).is<Person>();
else typeOf(outcome.kind).is<ErrorKind>();

const both = await FarFetch.all([client.get('/me').json<Person>(), client.get('/motd').text()]);
typeOf(both).is<[Person, string]>();
typeOf(await FarFetch.race([client.get('/a').text(), client.get('/b').blob()])).is<string | Blob>();

// Bytes go on to the platform's own functions.
new Blob([await client.get('/photo').bytes(), await client.get('/photo').arrayBuffer()]);

// Uploads
client.post('/photos', { files: input.files });
client.post('/photos', { files: { avatar: input.files?.[0], album: [new Blob()] } });
client.post('/photos', { onUploadProgress: ({ percent }) => typeOf(percent).is<number | null>() });

// Streams
for await (const event of client.events('/chat')) typeOf(event).is<ServerSentEvent>();
for await (const row of client.ndjson<Person>('/people')) typeOf(row).is<Person>();

// Errors
declare const thrown: unknown;
if (thrown instanceof FarFetchError) typeOf(thrown.status).is<number>();
new FarFetchError('message') satisfies Error;

// Extension
const stamp: Middleware = (request, next) => next({ ...request, url: `${request.url}?v=1` });
typeOf(client.use(stamp)).is<() => void>();
client.asFetch() satisfies typeof fetch;

class Api extends FarFetch {
  me = () => this.get<Person>('/me').json();
}
typeOf(new Api().extend({ retry: false })).is<Api>();

declare module 'far-fetch-wasm' {
  interface RequestOptions {
    next?: { revalidate: number };
  }
}
client.get('/people', { next: { revalidate: 60 } });

// The slim entry
typeOf(init(fetch('/far-fetch.wasm'))).is<Promise<void>>();
typeOf(new Slim()).is<FarFetch>();
