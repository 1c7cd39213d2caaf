import * as library from 'far-fetch-wasm';
import * as core from 'far-fetch-wasm/core';
import { serverJob } from './server-job.js';

const { API_ORIGIN, OTHER_ORIGIN } = process.env;
const jobs = [library, core].map((entry) => serverJob(entry, API_ORIGIN, OTHER_ORIGIN));
console.log(JSON.stringify(await Promise.all(jobs)));
