import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { mainJob } from './main-job.js';

export default {
  fetch: async (_request, env) =>
    Response.json(await mainJob({ FarFetch, FarFetchError }, env.API_ORIGIN)),
};
