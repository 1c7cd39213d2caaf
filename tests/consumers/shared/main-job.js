import { coreJob, EXPECTED_OF_CORE } from './core-job.js';

// What every consumer does with the package, however it imported it.
export async function mainJob(library, origin) {
  const result = await coreJob(library, origin);
  const client = new library.FarFetch({ baseURL: origin });
  const events = [];
  for await (const { data } of client.events('/sse', { reconnect: false })) events.push(data);
  return { ...result, events };
}

export const EXPECTED = { ...EXPECTED_OF_CORE, events: ['0', '1', '2'] };
