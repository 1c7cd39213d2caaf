import { sleep } from '../helpers/async.js';
import { textFile } from '../helpers/data.js';
import { NETWORK_ERROR } from '../helpers/server.js';

const a = textFile('a.txt');
const b = textFile('b é.txt');
const data = {
  name: 'Zoë & co',
  age: 36,
  admin: false,
  tags: ['a', 'b'],
  home: { city: 'Oslo' },
  pet: null,
};
const flat = { name: 'Zoë & co', age: 36 };
const FAILS = { status: 422, json: { field: 'name' } };

const calling = (verb, options, more) => ({ call: (ff) => ff[verb]('/people', options), ...more });
const withClient = (options) => ({ client: () => options });
const forEach = (keys, make) => Object.fromEntries(keys.map(make));

const notingFailures =
  (more) =>
  ({ note }) => ({
    ...more,
    errorHandler: ({ error, response, userMessage }) =>
      note([
        error instanceof Error,
        userMessage,
        response && [response.status, response.responseJSON],
      ]),
  });

const notingHooks = ({ note }) => ({
  headers: { 'X-Default': '1' },
  dynamicOptions: () => ({ headers: { 'X-Dynamic': '1' } }),
  beforeSend: (context) => note(structuredClone(context)),
  afterSend: ({ status, responseJSON }) => note([status, responseJSON]),
});

/** Calls for which the server, the caller and the hooks must see no difference at all. */
export const SAME = {
  ...forEach(['get', 'post', 'put', 'patch', 'delete'], (verb) => [
    `${verb}() with data`,
    calling(verb, { data }),
  ]),
  ...forEach(['get', 'post', 'delete'], (verb) => [`${verb}() with no options`, calling(verb)]),
  'head() with data': calling('head', { data }, { reply: { type: 'text/html' } }),
  'fetch() with a method': calling('fetch', { method: 'PUT', data }),
  'URLParams on a GET': calling('get', { URLParams: data }),
  'URLParams beside a body': calling('post', { URLParams: data, data }),
  'data and URLParams on a GET': calling('get', { data, URLParams: data }, { requests: 0 }),
  'an array as the body': calling('post', { data: [1, { a: 2 }] }),
  'a text body': calling('post', { body: 'a,b', headers: { 'Content-Type': 'text/csv' } }),
  'a form': calling('post', {
    data: flat,
    headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
  }),
  'JSON under another default content type': calling(
    'post',
    { data },
    withClient({ headers: { 'Content-Type': 'text/html' } }),
  ),
  'one file': calling('post', { files: a }),
  'a list of files with data': calling('put', { files: [a, b], data: flat }),
  'named files': calling('post', { files: { photo: a, docs: [a, b], none: undefined } }),
  'an empty list of files': calling('post', { files: [], data: flat }),
  'files under a default content type': calling(
    'post',
    { files: a },
    withClient({ headers: { 'Content-Type': 'application/json' } }),
  ),
  'an absolute URL': {
    client: () => ({ baseURL: '/elsewhere' }),
    call: (ff, { base }) => ff.get(`${base}/a`),
  },
  'a relative URL with no baseURL': {
    client: () => ({ baseURL: undefined }),
    call: (ff, { base }) => ff.get(new URL(base).pathname),
  },
  'an empty path': { call: (ff) => ff.get('', { data: flat }) },
  'three layers of options': calling(
    'get',
    { headers: { C: 'call' } },
    withClient({
      cache: 'reload',
      headers: { A: 'client', B: 'client', C: 'client' },
      dynamicOptions: async () => ({ headers: { B: 'dynamic', C: 'dynamic' } }),
    }),
  ),
  'dynamicOptions that return nothing': calling('get', {}, withClient({ dynamicOptions() {} })),
  'dynamicOptions that return text': calling(
    'get',
    {},
    { ...withClient({ dynamicOptions: () => 'a' }), requests: 0 },
  ),
  'what the hooks get for a GET': calling('get', { data }, { client: notingHooks }),
  'what the hooks get for a POST': calling(
    'post',
    { data, URLParams: flat, errorMsgNoun: 'person' },
    { client: notingHooks },
  ),
  ...forEach(['globalBeforeSend', 'globalAfterSend', 'defaultOptionsUsed'], (name) => [
    `${name}: false`,
    calling('get', { [name]: false }, { client: notingHooks }),
  ]),
  'changes made by an async beforeSend': calling(
    'post',
    { data },
    withClient({
      async beforeSend({ fetchAPIOptions }) {
        await sleep(5);
        fetchAPIOptions.headers['X-Late'] = '1';
      },
    }),
  ),
  'a beforeSend that throws': calling(
    'get',
    {},
    { ...withClient({ beforeSend: () => JSON.parse('{') }), requests: 0 },
  ),
  'properties that are assigned later': {
    call(ff, { note }) {
      ff.baseURL += '/v2';
      ff.defaultOptions.headers = { 'X-Late': '1' };
      ff.afterSend = function afterSend() {
        note(this === ff);
      };
      return ff.get('/people');
    },
  },
  'a subclass that overrides fetch': {
    call(_ff, { FarFetch, base }) {
      class Versioned extends FarFetch {
        fetch(url, options) {
          return super.fetch(`/v2${url}`, options);
        }
      }
      return new Versioned({ baseURL: base }).post('/people', { data });
    },
  },
  'a text response': calling(
    'get',
    {},
    { reply: { type: 'text/plain; charset=utf-8', body: 'héllo' } },
  ),
  'an HTML response': calling('get', {}, { reply: { type: 'text/html', body: '<p>' } }),
  'a 204': calling('delete', {}, { reply: { status: 204 } }),
  'a redirect': calling(
    'get',
    {},
    { reply: { status: 302, headers: { Location: '/reply?json=1' } } },
  ),
  ...forEach(['get', 'post', 'put', 'patch', 'delete'], (verb) => [
    `a failed ${verb}() with a noun`,
    calling(verb, { errorMsgNoun: 'person' }, { reply: FAILS, client: notingFailures() }),
  ]),
  'a failure with errorMsg': calling(
    'get',
    { errorMsg: 'Mine', errorMsgNoun: 'person' },
    { reply: FAILS, client: notingFailures() },
  ),
  'a failure with a template': calling(
    'put',
    { errorMsgNoun: 'person' },
    {
      reply: FAILS,
      client: notingFailures({
        errorMsgTemplate: ({ method, errorMsgNoun }) => `${method} ${errorMsgNoun}`,
      }),
    },
  ),
  'a network error': calling(
    'post',
    { errorMsgNoun: 'person' },
    { reply: NETWORK_ERROR, client: notingFailures() },
  ),
};
