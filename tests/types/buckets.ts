import FarFetch from 'far-fetch-wasm';
import type { Bucket, SignRequest, Signed } from 'far-fetch-wasm';
import { typeOf } from './exact.js';

const client = new FarFetch();
declare const file: File;

const sign = (request: SignRequest) => client.post<Signed>('/sign', { data: request }).json();
const bucket: Bucket = { sign, uploadId: localStorage.getItem('upload'), parallel: 2 };

client.upload(bucket, file, { chunkSize: Infinity, onUploadProgress: ({ loaded }) => loaded + 1 });
client.upload(
  {
    sign({ operation, partNumber, parts }) {
      typeOf(this).is<FarFetch>();
      typeOf(partNumber).is<number | undefined>();
      if (operation === 'CompleteMultipartUpload') return { result: parts?.[0]?.ETag };
      return { url: new URL('https://bucket.example'), headers: { 'x-amz-acl': 'private' } };
    },
    onUploadId: (id) => localStorage.setItem('upload', id),
  },
  new Uint8Array(1),
);
typeOf(await client.upload<{ id: number }>(bucket, file).json()).is<{ id: number }>();
typeOf((await client.upload({ sign: '/sign' }, file, { metadata: { album: 'Trip' } })).key).is<
  string | undefined
>();
typeOf((await client.cancelUpload(bucket, { timeout: 1000 })).status).is<number>();

// @ts-expect-error a bucket needs `sign`
client.upload({ uploadId: 'id' }, file);
// @ts-expect-error a misspelt id would send the whole file again
client.upload({ sign, uploadID: 'id' }, file);
// @ts-expect-error the id goes beside `sign`
client.upload(bucket, file, { uploadId: 'id' });
// @ts-expect-error an address is for tus
client.upload(bucket, file, { uploadURL: '/tus/1' });
// @ts-expect-error the response must be read
client.upload({ sign: (request) => client.post('/sign', { data: request }) }, file);
// @ts-expect-error an object has no address to continue from
export const { uploadURL } = await client.upload(bucket, file);
