import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import * as core from 'far-fetch-wasm/core';
import { coreJob } from './core-job.js';
import { mainJob } from './main-job.js';
import { serverJob } from './server-job.js';

export default {
  async fetch(request, env) {
    if (request.url.endsWith('/server')) {
      return Response.json(await serverJob({ FarFetch }, env.API_ORIGIN, env.OTHER_ORIGIN));
    }
    const job = request.url.endsWith('/core')
      ? coreJob(core, env.API_ORIGIN)
      : mainJob({ FarFetch, FarFetchError }, env.API_ORIGIN);
    return Response.json(await job);
  },
};
