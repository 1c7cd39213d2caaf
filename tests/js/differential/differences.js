import { sleep } from '../helpers/async.js';
import { cyclic, fileList, formOf, outline, textFile, utf16 } from '../helpers/data.js';
import { mockFetch, thrower, withReplaced } from '../helpers/mocks.js';

const a = textFile('a.txt');
const JSON_TYPE = 'application/json';
const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };

// What to look at in an observation. Each gives the error's name when nothing was sent.
const sent =
  (pick) =>
  ({ requests: [request], error }) =>
    request ? pick(request) : error.name;
const url = sent((request) => request.url);
const body = sent((request) => request.body);
const type = sent((request) => request.type);
const header = (name) => sent((request) => request.headers[name]);
const parts = sent((request) => (request.parts ? outline(request.parts) : request.body));
const result =
  (field) =>
  ({ response, error }) =>
    error ? error.name : response[field];
const notes = (observation) => observation.notes;

const get =
  (options, path = '/x') =>
  (ff) =>
    ff.get(path, options);
const post = (options) => (ff) => ff.post('/x', options);
const notingHandler =
  (more) =>
  ({ note }) => ({ ...more, errorHandler: ({ userMessage }) => note(userMessage) });

/** Notes what `pick` takes from the arguments of a mock `fetch`, so that nothing is sent. */
const mocked =
  (call, pick) =>
  async (ff, { note }) => {
    const fetch = mockFetch();
    await withReplaced(globalThis, 'fetch', fetch, () => call(ff));
    note(pick(fetch.calls[0]));
  };

const differs = (call, look, before, after, more) => ({ call, look, before, after, ...more });

/** Each title is a row of docs/migration.md. `before` is the original's result, `after` is ours. */
export const DIFFERENCES = {
  'Slash after baseURL': differs(get({}, '/x'), url, '//x', '/x', {
    client: ({ base }) => ({ baseURL: `${base}/` }),
  }),
  'Path that changes the host': differs(
    mocked(get({}, '@b.test/x'), (call) => new URL(call.url).host),
    notes,
    ['b.test'],
    ['a.test'],
    { client: () => ({ baseURL: 'http://a.test' }) },
  ),
  'URL object': differs((ff, { base }) => ff.get(new URL(`${base}/x`)), url, 'TypeError', '/x'),
  'Existing query': differs(get({ data: { b: 2 } }, '/x?a=1'), url, '/x?a=1?b=2', '/x?a=1&b=2'),
  'Existing fragment': differs(get({ data: { b: 2 } }, '/x?a=1#top'), url, '/x?a=1', '/x?a=1&b=2'),
  'Undefined field': differs(
    get({ data: { a: undefined, b: 2 } }),
    url,
    '/x?a=undefined&b=2',
    '/x?b=2',
  ),
  'Date field': differs(
    get({ data: { a: new Date(0) } }),
    (seen) => decodeURIComponent(url(seen)),
    '/x?a="1970-01-01T00:00:00.000Z"',
    '/x?a=1970-01-01T00:00:00.000Z',
  ),
  'Field with toJSON': differs(
    get({ URLParams: { a: new URL('http://a.test/') } }),
    (seen) => decodeURIComponent(url(seen)),
    '/x?a="http://a.test/"',
    '/x?a=http://a.test/',
  ),
  'Query under another name': differs(get({ params: { a: 1 } }), url, '/x', 'TypeError'),
  'URLSearchParams as the query': differs(
    get({ URLParams: new URLSearchParams('a=1') }),
    url,
    '/x',
    '/x?a=1',
  ),
  'Default URLParams': differs(get(), url, '/x', '/x?key=k', {
    client: () => ({ URLParams: { key: 'k' } }),
  }),
  'Data with no fields': differs(get({ data: 'ab' }), url, '/x?0=a&1=b', 'TypeError'),

  'Falsy or empty data': differs(
    async (ff) => {
      for (const data of [false, 0, {}, []]) await ff.post('/x', { data });
    },
    ({ requests }) => requests.map((request) => request.body),
    ['', '', '', ''],
    ['false', '0', '{}', '[]'],
  ),
  'Null data': differs(post({ data: null }), body, 'TypeError', ''),
  'FormData or Blob as data': differs(post({ data: formOf({ a: '1' }) }), parts, '', ['a=1']),
  'Map or Set as data': differs(post({ data: new Map([['a', 1]]) }), body, '', 'TypeError'),
  'FormData or Blob as body': differs(
    post({ body: formOf({ a: '1' }) }),
    parts,
    '[object Object]',
    ['a=1'],
  ),
  'Data on other methods': differs(
    (ff) => ff.fetch('/x', { method: 'OPTIONS', data: [1] }),
    body,
    '',
    '[1]',
  ),
  'Lower-case method': differs(
    (ff) => ff.fetch('/x', { method: 'post', data: [1] }),
    body,
    '',
    '[1]',
  ),
  'No method': differs((ff) => ff.fetch('/x', { data: { a: 1 } }), url, '/x', '/x?a=1'),
  'No options': differs((ff) => ff.fetch('/x'), url, 'TypeError', '/x'),
  'JSON subtype of a request': differs(
    post({ data: [1], headers: { 'Content-Type': 'application/ld+json' } }),
    type,
    JSON_TYPE,
    'application/ld+json',
  ),
  'Other type on the call': differs(
    post({ data: { a: 1 }, headers: { 'Content-Type': 'text/html' } }),
    type,
    JSON_TYPE,
    'text/html',
  ),
  'Text under another type': differs(
    post({ data: 'a,b', headers: { 'Content-Type': 'text/csv' } }),
    body,
    '"a,b"',
    'a,b',
  ),
  'File or Set inside data': differs(
    post({ data: { photo: a } }),
    body,
    '{"photo":{}}',
    'TypeError',
  ),
  'Body under another name': differs(post({ json: { a: 1 } }), body, '', 'TypeError'),
  'Object as body': differs(post({ body: { a: 1 } }), body, '[object Object]', 'TypeError'),
  'Nested form field': differs(
    post({ data: { a: { b: 1 } }, headers: FORM }),
    (seen) => new URLSearchParams(body(seen)).get('a'),
    '[object Object]',
    '{"b":1}',
  ),

  FileList: differs(
    (ff) => ff.post('/x', { files: fileList(a), data: { n: 1 } }),
    parts,
    ['n=1'],
    ['n=1', 'files[]@a.txt'],
  ),
  'Blob as a file': differs(
    post({ files: new Blob(['a']), data: { n: 1 } }),
    parts,
    ['n=1'],
    ['n=1', 'file@blob'],
  ),
  'Nested field beside files': differs(
    post({ files: a, data: { a: { b: 1 } } }),
    parts,
    ['a=[object Object]', 'file@a.txt'],
    ['a={"b":1}', 'file@a.txt'],
  ),
  'Non-file in files': differs(
    post({ files: { photo: 'a.png' }, data: { n: 1 } }),
    parts,
    ['n=1'],
    'TypeError',
  ),
  'Empty slot in a file list': differs(
    post({ files: [undefined, a] }),
    parts,
    ['files[]=undefined', 'files[]@a.txt'],
    ['files[]@a.txt'],
  ),

  'Header case': differs(
    post({ body: 'a', headers: { 'content-type': 'text/csv' } }),
    type,
    `${JSON_TYPE}, text/csv`,
    'text/csv',
    { client: () => ({ headers: { 'Content-Type': JSON_TYPE } }) },
  ),
  'Headers object': differs(
    get({ headers: new Headers({ 'X-A': '1' }) }),
    header('x-a'),
    undefined,
    '1',
  ),
  'Undefined or null header': differs(
    get({ headers: { 'X-A': undefined } }),
    header('x-a'),
    'undefined',
    undefined,
  ),
  'Headers for another origin': differs(
    mocked(get({}, 'http://b.test/x'), (call) => new Headers(call.init.headers).get('X-Key')),
    notes,
    ['secret'],
    [null],
    { client: () => ({ baseURL: 'http://a.test', headers: { 'X-Key': 'secret' } }) },
  ),
  Signal: differs(get({ signal: new AbortController().signal }), url, 'TypeError', '/x'),
  'Array option': differs(
    mocked(get({ next: { tags: ['b'] } }), ({ init }) => init.next.tags),
    notes,
    [['a', 'b']],
    [['b']],
    { client: () => ({ next: { tags: ['a'] } }) },
  ),
  'Cyclic option': differs(get({ next: cyclic() }), url, 'RangeError', 'TypeError'),
  'New option names': differs(
    mocked(get({ timeout: 5000 }), ({ init }) => init.timeout),
    notes,
    [5000],
    [undefined],
  ),
  'Default errorMsgNoun': differs(get(), notes, [], ['Error fetching data'], {
    reply: { status: 500 },
    client: notingHandler({ errorMsgNoun: 'data' }),
  }),
  'Hook that returns a promise': differs(get(), header('x-late'), undefined, '1', {
    client: () => ({
      beforeSend: ({ fetchAPIOptions }) =>
        sleep(20).then(() => (fetchAPIOptions.headers = { 'X-Late': '1' })),
    }),
  }),
  'Unused dynamicOptions': differs(get({ defaultOptionsUsed: false }), notes, ['ran'], [], {
    client: ({ note }) => ({ dynamicOptions: () => void note('ran') }),
  }),

  'Empty JSON body': differs(get(), result('responseJSON'), 'SyntaxError', null, {
    reply: { status: 204, type: JSON_TYPE },
  }),
  'Empty text body': differs(get(), result('responseText'), '', null, {
    reply: { type: 'text/plain' },
  }),
  'JSON subtype of a response': differs(get(), result('responseJSON'), null, [1], {
    reply: { type: 'application/problem+json', body: '[1]' },
  }),
  'Media type case': differs(get(), result('responseJSON'), null, [1], {
    reply: { type: 'Application/JSON', body: '[1]' },
  }),
  'Lookalike media type': differs(get(), result('responseJSON'), 'SyntaxError', null, {
    reply: { type: 'application/jsonl', body: '1\n2\n' },
  }),
  Charset: differs(get(), result('responseText'), '\ufffd', 'é', {
    reply: { type: 'text/plain; charset=ISO-8859-1', chunks: [[0xe9]] },
  }),
  'UTF-16 byte order mark': differs(get(), result('responseText'), '\ufffd\ufffda\0', 'a', {
    reply: { type: 'text/plain', chunks: [utf16('\ufeffa')] },
  }),
  'JSON that is not UTF-8': differs(get(), result('responseJSON'), '\ufffd', 'FarFetchError', {
    reply: { type: JSON_TYPE, chunks: [[0x22, 0xe9, 0x22]] },
  }),

  'Bad JSON on a success': differs(get(), result('status'), 'SyntaxError', 'FarFetchError', {
    reply: { type: JSON_TYPE, body: '{' },
  }),
  'Bad JSON on a failure': differs(
    get({ errorMsg: 'm' }),
    ({ error }) => [error.name, error.response?.status],
    ['SyntaxError', undefined],
    ['FarFetchError', 502],
    { reply: { status: 502, type: JSON_TYPE, body: '<html>' }, client: notingHandler() },
  ),
  'Error body without a noun': differs(
    get(),
    ({ error }) => error.response.responseJSON,
    undefined,
    [1],
    { reply: { status: 400, json: [1] } },
  ),
  'Error message': differs(
    (ff, { note }) =>
      ff
        .get('/x')
        .catch(({ message }) =>
          note(/GET.*\/x.*404/.test(message) ? 'method, path and status' : message),
        ),
    notes,
    [''],
    ['method, path and status'],
    { reply: { status: 404 } },
  ),
  'Abort and errorHandler': differs(
    get({ signal: AbortSignal.abort(), errorMsg: 'm', defaultOptionsUsed: false }),
    notes,
    ['m'],
    [],
    { client: notingHandler() },
  ),
  'Early failure and errorHandler': differs(get({ errorMsg: 'm' }), notes, [], ['m'], {
    client: notingHandler({ beforeSend: thrower(new Error('own')) }),
  }),
  'FarFetchError from afterSend': differs(
    get(),
    ({ error }) => error.wrapsFarFetchError,
    true,
    false,
    { client: ({ FarFetchError }) => ({ afterSend: thrower(new FarFetchError('own')) }) },
  ),
  'Internal methods': differs(
    async (ff, { note, FarFetch }) =>
      note([ff.userMessage, ff.setFetchOptions, FarFetch.modifiedResponse].filter(Boolean).length),
    notes,
    [3],
    [0],
  ),
};
