import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { mainJob } from '../../main-job.js';

export const dynamic = 'force-dynamic';

export default async function ServerPage() {
  const result = await mainJob({ FarFetch, FarFetchError }, process.env.API_ORIGIN);
  return <output>{JSON.stringify(result)}</output>;
}
