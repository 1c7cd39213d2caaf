// tsc fails on any line here that starts to compile.
import FarFetch from 'far-fetch-wasm';
import { init } from 'far-fetch-wasm/slim';

const client = new FarFetch();

// @ts-expect-error only the slim entry has init
(await import('far-fetch-wasm')).init();
// @ts-expect-error not a source of a module
init(42);

// @ts-expect-error a misspelt option
new FarFetch({ baseUrl: '/api' });
// @ts-expect-error a client option on a call
client.get('/', { errorHandler() {} });
// @ts-expect-error no URL
client.get();
// @ts-expect-error a verb has its method
client.get('/', { method: 'POST' });
// @ts-expect-error milliseconds are a number
client.get('/', { timeout: '5s' });
// @ts-expect-error a misspelt retry option
client.get('/', { retry: { limit: 3 } });
// @ts-expect-error an unknown format
client.get('/', { queryFormat: 'csv' });
// @ts-expect-error a header value is not an object
client.get('/', { headers: { Accept: {} } });
// @ts-expect-error a path is not a file
client.post('/', { files: 'photo.png' });
// @ts-expect-error nor is it one under a field's name
client.post('/', { files: { photo: 'photo.png' } });
// @ts-expect-error one scheme at a time
client.get('/', { auth: { bearer: 'token', basic: { username: 'a', password: 'b' } } });
// @ts-expect-error no password
client.get('/', { auth: { basic: { username: 'a' } } });
// @ts-expect-error middleware must answer
client.use(async (request, next) => void next(request));
// @ts-expect-error a function is not a schema
client.get('/').json(Number);

// @ts-expect-error JSON is unknown until it is given a type
export const name = (await client.get('/')).responseJSON.name;
// @ts-expect-error not a property of the given type
export const age = (await client.get<{ name: string }>('/')).responseJSON.age;
// @ts-expect-error `ok` must be checked first
export const { response } = await client.get('/').safe();
// @ts-expect-error the percentage may be unknown
client.get('/', { onDownloadProgress: ({ percent }) => percent.toFixed() });
// @ts-expect-error there may be no response
new FarFetch({ errorHandler: ({ response }) => response.status });
// @ts-expect-error a plain object cannot be shared
client.extend({ sharedLimit: { requests: 8 } });
