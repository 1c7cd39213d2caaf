import FarFetch, { SharedLimit } from 'far-fetch-wasm';
import type { FarFetchResponse, RequestOptions, UploadResponse } from 'far-fetch-wasm';
import { typeOf } from './exact.js';

const client = new FarFetch();
declare const file: File;

// Values that are typed by an interface
interface Path {
  id: number;
}
interface Trace {
  'X-Trace': string;
}
interface Album {
  cover: File;
  pages?: File[];
}
declare const pathParams: Path;
declare const headers: Trace;
declare const files: Album;
client.post('/albums/{id}', { pathParams, headers, files });
({ pathParams, headers, files }) satisfies RequestOptions;
client.delete('/albums', { data: { ids: [1] }, dataAsBody: true });
client.get('/', { queryFormat: 'comma', paramFormats: { page: 'explode' }, formFormat: 'repeat' });
// @ts-expect-error only the whole query can be written by a function
client.get('/', { paramFormats: { page: () => '' } });
// @ts-expect-error a list of paths is not a list of files
client.post('/', { files: ['photo.png'] });
// @ts-expect-error headers that are still to come
client.get('/', { headers: Promise.resolve(headers) });
// @ts-expect-error a value with no name
client.get('/{id}', { pathParams: 7 });
client.get('/{id}/{tags}', { pathParams: { id: 7n, tags: ['a', 1] } });
// @ts-expect-error an object cannot stand in a path
client.get('/{id}', { pathParams: { id: { value: 7 } } });

// Bodies
client.post('/', { files: [file], filesFormat: 'repeat', stringify: JSON.stringify });
client.post('/', { stringify: (value: { id: bigint }) => `{"id":${value.id}}` });
// @ts-expect-error a format of queries only
client.post('/', { filesFormat: 'comma' });
// @ts-expect-error a body is text
client.post('/', { stringify: () => 1 });

// Auth
client.extend({
  auth: {
    bearer: () => localStorage.getItem('token'),
    lock: 'session',
    shouldRefresh(response) {
      typeOf(response).is<FarFetchResponse>();
      return !response.url.endsWith('/login');
    },
  },
});
client.extend({ auth: { bearer: 'token', lock: false } });
// @ts-expect-error a lock has a name
client.extend({ auth: { bearer: 'token', lock: true } });

// Streams
client.events('/events', {
  idleTimeout: 30_000,
  onReconnectError({ attempt, kind, delay, response }) {
    typeOf([attempt, delay]).is<number[]>();
    typeOf(kind).is<'status' | 'network' | 'timeout'>();
    typeOf(response).is<FarFetchResponse | undefined>();
  },
});

// Transfers
client.get('/film', { resume: true, idleTimeout: false });
const upload = client.upload('/files', file, {
  metadata: { album: 'Trip' },
  chunkSize: 1024,
  uploadURL: localStorage.getItem('upload'),
  onUploadURL: (url) => localStorage.setItem('upload', url),
  onUploadProgress: ({ loaded }) => typeOf(loaded).is<number>(),
  retry: false,
});
upload.abort();
typeOf((await upload.retry()).uploadURL).is<string>();
const uploaded = await upload.safe();
if (uploaded.ok) typeOf(uploaded.response).is<UploadResponse>();
client.upload('/files', new Uint8Array(1));
client.cancelUpload('/files/1', { endpoint: new URL('https://example.com/files') });
typeOf((await client.cancelUpload('/files/1', { timeout: 1000 })).status).is<number>();
// @ts-expect-error a path is not a file
client.upload('/files', 'film.mp4');
// @ts-expect-error the file is the only payload
client.upload('/files', file, { data: {} });
// @ts-expect-error metadata is text
client.upload('/files', file, { metadata: { cover: file } });
// @ts-expect-error only an upload has chunks
client.post('/files', { chunkSize: 1024 });
// @ts-expect-error nor has any other response an address to continue from
export const { uploadURL } = await client.post('/files');

// Any header, and a limit for several clients
client.extend({ auth: { bearer: 'a', header: 'X-Api-Key', scheme: '', statusCodes: [403] } });
client.extend({ sharedLimit: new SharedLimit(8) }).get('/', { sharedLimit: false });
