// Option names that people bring from other clients. They would otherwise do nothing, in silence.

import { isPlain, optionOf } from './options.js';

const ON_THE_CLIENT = 'it on the client';

/** Keys that would lose a payload, and the option for that. */
const PAYLOADS = {
  params: '`URLParams`',
  searchParams: '`URLParams`',
  query: '`URLParams` for the query, or `data` for a body',
  json: '`data`',
  form: '`data`',
  formData: '`data`',
  file: '`files`',
};

/** Keys that a working program may contain, and the option that was meant. */
const HABITS = {
  baseUrl: '`baseURL` on the client',
  baseURL: '`baseURL` on the client, or an absolute URL',
  prefixUrl: '`baseURL` on the client',
  withCredentials: "`credentials: 'include'`",
  paramsSerializer: '`queryFormat`',
  throwHttpErrors: '`validateStatus`',
  hooks: '`beforeSend`, `afterSend` or `middleware`',
  cancelToken: '`signal`',
  maxContentLength: '`maxResponseSize`',
  header: '`headers`',
  dynamicOptions: ON_THE_CLIENT,
  beforeSend: ON_THE_CLIENT,
  afterSend: ON_THE_CLIENT,
  errorHandler: ON_THE_CLIENT,
  'retry.limit': '`retry.retries`',
};

/** Keys that runtimes and frameworks add to `fetch`. */
const PLATFORM_KEYS = [
  'next',
  'cf',
  'dispatcher',
  'agent',
  'client',
  'proxy',
  'tls',
  'unix',
  'verbose',
  'compress',
  'follow',
  'targetAddressSpace',
  'browsingTopics',
  'attributionReporting',
  'privateToken',
];

const warned = new Set();

/**
 * Gives the reason to refuse a key that is no option, or else may warn of it.
 * @param {string} key
 * @param {unknown} value
 * @param {boolean} mayBeField Whether it may have been meant as a field of the body.
 */
export function checkUnknownOption(key, value, mayBeField) {
  const [habit, payload] = [HABITS, PAYLOADS].map((remedies) => optionOf(remedies, key));
  if (habit) warnOnce(key, ignored(key, habit));
  else if (payload) return holdsPayload(value) ? ignored(key, payload) : undefined;
  else if (mayBeField && !PLATFORM_KEYS.includes(key))
    warnOnce('fields', ignored(key, '`data` for a body'));
}

/** @type {(key: string, remedy: string) => string} */
const ignored = (key, remedy) => `\`${key}\` is not an option here. Use ${remedy}`;

/** @type {(habit: string, message: string) => void} */
function warnOnce(habit, message) {
  if (!warned.has(habit)) console.warn(`far-fetch: ${message}`);
  warned.add(habit);
}

/**
 * `json: true` and `params: {}` lose nothing.
 * @param {any} value
 */
function holdsPayload(value) {
  const isEmpty = isPlain(value) && Object.keys(value).length === 0;
  return !isEmpty && typeof value !== 'boolean' && value !== '';
}
