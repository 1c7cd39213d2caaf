import type { RequestOptions as FullOptions } from 'far-fetch-wasm';
import FarFetch, { FarFetchError, errorKind, isStatusError } from 'far-fetch-wasm/core';
import type { ErrorKind, RequestOptions } from 'far-fetch-wasm/core';
import { z } from 'zod';
import { typeOf } from './exact.js';

declare const file: File;
declare const thrown: unknown;

const client = new FarFetch({
  baseURL: '/api',
  credentials: 'include',
  headers: { 'X-Count': 1 },
  timeout: 1000,
  totalTimeout: 5000,
  maxResponseSize: false,
  queryFormat: 'repeat',
  paramFormats: { page: 'explode' },
  formFormat: 'brackets',
  dataAsBody: true,
  dynamicOptions: () => ({ signal: AbortSignal.timeout(1) }),
  beforeSend() {
    typeOf(this).is<FarFetch>();
  },
  mapError() {
    typeOf(this).is<FarFetch>();
  },
  fetch,
});

const call = client.post<string>('/{id}', { pathParams: { id: 1 }, data: {}, files: [file] });
typeOf((await call.retry()).responseJSON).is<string>();
typeOf(await client.get('/age', { filesFormat: 'repeat' }).json(z.number())).is<number>();
typeOf(client.extend({ errorMsg: 'Failed' })).is<FarFetch>();
typeOf(errorKind(thrown)).is<ErrorKind | undefined>();
if (isStatusError<string>(thrown)) typeOf(thrown.response.responseJSON).is<string | null>();
new FarFetchError('message') satisfies Error;

declare module 'far-fetch-wasm/core' {
  interface RequestOptions {
    next?: { revalidate: number };
  }
}
client.get('/people', { next: { revalidate: 60 } });

// A new option must be placed on one side or the other.
declare const onlyInFull: Exclude<keyof FullOptions, keyof RequestOptions>;
typeOf(onlyInFull).is<
  | 'stringify'
  | 'idleTimeout'
  | 'resume'
  | 'retry'
  | 'middleware'
  | 'auth'
  | 'xsrf'
  | 'allowedOrigins'
  | 'parsers'
  | 'onPendingChange'
  | 'log'
  | 'onUploadProgress'
  | 'onDownloadProgress'
  | 'responseType'
  | 'dedupe'
  | 'concurrency'
  | 'sharedLimit'
  | 'maxEventSize'
  | 'reconnect'
  | 'onReconnectError'
>();

// @ts-expect-error not an option of this entry
new FarFetch({ retry: true });
// @ts-expect-error nor is it one on a call
client.get('/', { auth: { bearer: 'token' } });
// @ts-expect-error no streams
client.events('/');
// @ts-expect-error no resumable uploads
client.upload('/', file);
// @ts-expect-error no middleware
client.use(() => new Response());
// @ts-expect-error no groups
FarFetch.all([call]);
