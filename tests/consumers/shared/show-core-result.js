import FarFetch, { FarFetchError } from 'far-fetch-wasm/core';
import { coreJob } from './core-job.js';
import { apiOrigin, show } from './show.js';

coreJob({ FarFetch, FarFetchError }, apiOrigin).then(show);
