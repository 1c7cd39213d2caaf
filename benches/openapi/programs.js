// The same calls, as each client's manual writes them.
import { CALLS } from './calls.js';

/** @param {string} path */
function pathValues(path) {
  const names = path.match(/(?<=\{)\w+/g);
  const entries = names?.map((name) => [name, /_(id|number)$/.test(name) ? 1 : name]);
  return entries && Object.fromEntries(entries);
}

/**
 * @param {string} start
 * @param {(call: typeof CALLS[number], result: string) => string} write
 */
const program = (start, write) =>
  [
    "import type { paths } from '@octokit/openapi-types';",
    start,
    ...CALLS.map((call, index) => write(call, `result${index}`)),
  ].join('\n');

/** @param {string} field */
const reading = (field) => field && `?.${field}`;

const FAR_FETCH = `import FarFetch from 'far-fetch-wasm';
import { typed } from 'far-fetch-wasm/openapi';
const api = typed<paths>(new FarFetch());`;

/** @param {typeof CALLS[number]} call */
function farFetchCall([method, path, , { query, body } = {}]) {
  const dataAsBody = (body && method === 'delete') || undefined;
  const options = { pathParams: pathValues(path), URLParams: query, data: body, dataAsBody };
  return `api.${method}('${path}', ${JSON.stringify(options)})`;
}

/** The last is the one that the others are compared with. */
export const PROGRAMS = {
  'FarFetch, `json()`': program(
    FAR_FETCH,
    (call, result) =>
      `export const ${result} = (await ${farFetchCall(call)}.json())${reading(call[2])};`,
  ),
  'FarFetch, `safe()`': program(
    FAR_FETCH,
    (call, result) => `const ${result} = await ${farFetchCall(call)}.safe();
if (${result}.ok) console.log(${result}.response.responseJSON${reading(call[2])});
else if (${result}.kind === 'status') console.log(${result}.error.response.responseJSON);`,
  ),
  'openapi-fetch': program(
    "import createClient from 'openapi-fetch';\nconst api = createClient<paths>();",
    ([method, path, field, { query, body } = {}], result) => {
      const options = JSON.stringify({ params: { path: pathValues(path), query }, body });
      const call = `api.${method.toUpperCase()}('${path}', ${options})`;
      return `export const ${result} = (await ${call}).data${reading(field)};`;
    },
  ),
};
