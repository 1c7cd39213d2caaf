import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { mainJob } from '../../../main-job.js';

export const load = () => mainJob({ FarFetch, FarFetchError }, process.env.API_ORIGIN);
