import FarFetch, { FarFetchError } from 'far-fetch-wasm/core';
import { coreJob } from './core-job.js';

console.log(JSON.stringify(await coreJob({ FarFetch, FarFetchError }, process.env.API_ORIGIN)));
