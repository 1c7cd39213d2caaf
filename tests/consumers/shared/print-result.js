import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { mainJob } from './main-job.js';

console.log(JSON.stringify(await mainJob({ FarFetch, FarFetchError }, process.env.API_ORIGIN)));
