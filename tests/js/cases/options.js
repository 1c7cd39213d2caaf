// Turns the options of a row into those of the JavaScript class.
import { LIMIT } from '../../support/clock.js';
import { never } from '../helpers/async.js';
import { textFile } from '../helpers/data.js';
import { origin } from '../helpers/environment.js';
import { HOOKS, fail, middleware, onRetry } from './hooks.js';
import { lookUp, refuseRest } from './keys.js';

const asItIs = (value) => value;

const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

/** `null` turns an option off. */
const convert = (table, what) => (options, context) =>
  mapValues(options, (value, name) => {
    const toValue = lookUp(table, name, what);
    return value === null ? false : toValue(value, context, name);
  });

const plain = (names) => Object.fromEntries(names.split(/\s+/).map((name) => [name, asItIs]));

const duration = (value) =>
  typeof value === 'number' ? value : lookUp({ LIMIT, NEVER: 2 * LIMIT }, value, 'duration');

const retry = convert(
  {
    ...plain('retries methods statusCodes'),
    delay: duration,
    maxDelay: duration,
    shouldRetry:
      (verdicts) =>
      ({ attempt }) =>
        verdicts[attempt - 1],
    onRetry,
  },
  'key of retry',
);

function auth(
  { bearer, basic, origins, refresh, refreshTimeout, shouldRefresh, lock, ...others },
  { ear },
) {
  const { header, scheme, statusCodes, ...rest } = others;
  refuseRest(rest, 'auth');
  if (basic) return { basic: { username: basic[0], password: basic[1] }, origins };
  if (typeof bearer === 'string' && !refresh) return { bearer, origins, header, scheme };

  let tokens = [bearer].flat();
  const renewals = { request: (client) => client.post('/token').json(), fail, never };
  const renew = refresh && lookUp(renewals, refresh, 'refresh');
  const hear = ear('refresh');
  async function storeNewToken({ client }) {
    hear(tokens[0]);
    tokens = [await renew(client)];
  }
  return {
    async bearer() {
      const token = tokens.length > 1 ? tokens.shift() : tokens[0];
      return token === 'unreachable' ? fetch(`${origin}/malformed`) : token;
    },
    header,
    scheme,
    statusCodes,
    lock,
    origins,
    refresh: renew && storeNewToken,
    refreshTimeout: duration(refreshTimeout ?? 'NEVER'),
    shouldRefresh: shouldRefresh === undefined ? undefined : () => shouldRefresh,
  };
}

function dynamicOptions(value, context) {
  const hear = context.ear('dynamicOptions');
  const isNamed = typeof value === 'string';
  const options = isNamed ? undefined : toOptions(value, context);
  const give = isNamed ? lookUp({ fail, never }, value, 'dynamicOptions') : () => options;
  return () => {
    hear('asked');
    return give();
  };
}

const convertOptions = convert(
  {
    ...HOOKS,
    ...plain(`baseURL headers URLParams queryFormat paramFormats formFormat pathParams cache resume allowedOrigins dedupe
      concurrency maxResponseSize maxEventSize reconnect responseType data form json text errorMsg
      errorMsgNoun globalBeforeSend globalAfterSend defaultOptionsUsed endpoint`),
    timeout: duration,
    totalTimeout: duration,
    idleTimeout: duration,
    retry,
    auth,
    dynamicOptions,
    xsrf: ([cookie, header]) => ({ cookie, header }),
    signal: (isOn, { controller }) => (isOn ? controller.signal : undefined),
    middleware: (list, context) => list.map((choice) => middleware(choice, context)),
    validateStatus: (accepted) =>
      Array.isArray(accepted)
        ? (status) => accepted.includes(status)
        : lookUp({ throw: fail }, accepted, 'validateStatus'),
    files: (files) => mapValues(files, ([name, text]) => textFile(name, text)),
  },
  'option',
);

export function toOptions(described, context) {
  const { form, json, text, ...options } = convertOptions(described, context);
  const labelled = (type) => ({
    ...options,
    headers: { 'Content-Type': type, ...options.headers },
  });
  if (form) return { ...labelled('application/x-www-form-urlencoded'), data: form };
  if (json) return { ...labelled('application/json'), body: JSON.stringify(json) };
  return text === undefined ? options : { ...options, body: text };
}
