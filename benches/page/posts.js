// The rows that time a JSON POST.
import { answer, check, checkRequest, people, person, STUB_URL } from './fixtures.js';
import { timeJobs } from './rounds.js';

/** @import { Pace, Post } from '../types.js' */

const DATA = person(1);

/**
 * @param {string[]} names
 * @param {(name: string) => Promise<() => Promise<void>>} prepare
 */
async function prepareJobs(names, prepare) {
  /** @type {Record<string, () => Promise<void>>} */
  const jobs = {};
  for (const name of names) jobs[name] = await prepare(name);
  return jobs;
}

/**
 * Makes `fetch` answer `json`. Returns a function that runs one call with its request checked.
 * @param {string} json
 */
function stubFetch(json) {
  const bytes = new TextEncoder().encode(json);
  const stub = async () => answer(bytes);
  /** @type {(name: string, call: () => Promise<unknown>) => Promise<unknown>} */
  return async (name, call) => {
    globalThis.fetch = (...sent) => checkRequest(name, sent).then(stub);
    const result = await call();
    globalThis.fetch = stub;
    return result;
  };
}

/** @param {{ names: string[], size: 'small' | 'large', pace: Pace }} settings */
export async function stubbed({ names, size, pace }) {
  const expected = people(size);
  const json = JSON.stringify(expected);
  const inspect = stubFetch(json);
  const jobs = await prepareJobs(names, async (name) => {
    /** @type {{ post: Post }} */
    const { post } = await import(`/clients/${name}.js`);
    check(name, JSON.stringify(await inspect(name, () => post(STUB_URL, DATA))), json);
    return async () => check(name, (await post(STUB_URL, DATA)).at(-1).id, expected.length);
  });
  return timeJobs(jobs, pace);
}

/** @param {{ names: string[], pace: Pace }} settings */
export async function loopback({ names, pace }) {
  const url = `${location.origin}/echo`;
  const json = JSON.stringify(DATA);
  const jobs = await prepareJobs(names, async (name) => {
    /** @type {{ post: Post }} */
    const { post } = await import(`/clients/${name}.js`);
    return async () => check(name, (await post(url, DATA)).body, json);
  });
  return timeJobs(jobs, pace);
}

/** @param {{ names: string[], size: 'small' | 'large', pace: Pace }} settings */
export async function rust({ names, size, pace }) {
  const expected = people(size);
  const checksum = expected.reduce((sum, { id, tags }) => sum + id + tags.length, 0);
  const inspect = stubFetch(JSON.stringify(expected));
  const network = globalThis.fetch.bind(globalThis);
  const jobs = await prepareJobs(names, async (name) => {
    const app = await import(`/rust/${name}.js`);
    await app.init({ module_or_path: network(`/rust/${name}.wasm`) });
    const job = async () => check(name, await app.save(STUB_URL, DATA.id), checksum);
    await inspect(name, job);
    return job;
  });
  return timeJobs(jobs, pace);
}
