import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { mainJob } from './main-job.js';
import { apiOrigin, show } from './show.js';

mainJob({ FarFetch, FarFetchError }, apiOrigin).then(show);
