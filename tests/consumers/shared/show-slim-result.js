import FarFetch, { FarFetchError, init } from 'far-fetch-wasm/slim';
import { mainJob } from './main-job.js';
import { apiOrigin, show } from './show.js';

init()
  .then(() => mainJob({ FarFetch, FarFetchError }, apiOrigin))
  .then(show);
