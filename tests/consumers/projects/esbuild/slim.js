// esbuild does not follow `new URL(..., import.meta.url)`, so the app names the file itself.
import wasm from 'far-fetch-wasm/far-fetch.wasm';
import FarFetch, { FarFetchError, init } from 'far-fetch-wasm/slim';
import { mainJob } from './main-job.js';
import { apiOrigin, show } from './show.js';

await init(new URL(wasm, import.meta.url));
show(await mainJob({ FarFetch, FarFetchError }, apiOrigin));
