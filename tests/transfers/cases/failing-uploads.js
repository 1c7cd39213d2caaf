// Servers that cannot take an upload. Each must give an error of this `kind` whose message `names`
// the cause, after few requests. A case for `cors` means nothing outside a browser.
import { CHUNK_SIZE, HALF_WAY, LAST_CHUNK, SIZE } from './sizes.js';

const replying = (method, reply) => ({ rules: [{ method, reply }] });
const rewriting = (method, headers) => ({ rules: [{ method, headers }] });
const exposingOnly = (method, names) =>
  rewriting(method, { 'access-control-expose-headers': names });
const afterCut = (plan) => ({ ...plan, faults: [{ at: HALF_WAY, ending: 'cut' }] });
const claiming = (offset) => ({
  status: 204,
  headers: { 'Tus-Resumable': '1.0.0', 'Upload-Offset': offset },
});

const PAGE = { status: 200, headers: { 'Content-Type': 'text/html' }, body: '<h1>Welcome</h1>' };

export const FAILING_UPLOADS = [
  { title: 'answers with a web page', plan: replying('POST', PAGE), names: ['tus'] },
  {
    title: 'is a plain API that answers 201 with a Location',
    plan: {
      rules: [
        { method: 'POST', reply: { status: 201, headers: { Location: 'things/1' } } },
        { method: 'PATCH', reply: PAGE },
      ],
    },
    names: ['tus'],
  },
  { title: 'has no such endpoint', plan: replying('POST', { status: 404 }), status: 404 },
  {
    title: 'speaks another version of tus',
    plan: replying('POST', { status: 412, headers: { 'Tus-Version': '0.2.2' } }),
    status: 412,
    names: ['tus'],
  },
  { title: 'sends no Location', plan: rewriting('POST', { location: null }), names: ['Location'] },
  {
    title: 'sends a Location that is no HTTP address',
    plan: rewriting('POST', { location: 'http://[' }),
    names: ['Location'],
  },
  {
    title: 'sends no Upload-Offset',
    plan: rewriting('PATCH', { 'upload-offset': null }),
    names: ['Upload-Offset'],
  },
  {
    title: 'hides Location from CORS',
    plan: exposingOnly('POST', 'Tus-Resumable, Upload-Offset'),
    cors: true,
    names: ['Location', 'Access-Control-Expose-Headers'],
  },
  {
    title: 'hides Upload-Offset from CORS',
    plan: exposingOnly('PATCH', 'Tus-Resumable, Location'),
    cors: true,
    names: ['Upload-Offset', 'Access-Control-Expose-Headers'],
  },
  {
    title: 'hides the Upload-Offset of a HEAD from CORS',
    plan: afterCut(exposingOnly('HEAD', 'Tus-Resumable, Upload-Length')),
    cors: true,
    names: ['Upload-Offset', 'Access-Control-Expose-Headers'],
  },
  {
    title: 'refuses the size',
    plan: { tus: { maxSize: SIZE - 1 } },
    status: 413,
    names: [`${SIZE}`],
  },
  {
    title: 'refuses the size of a chunk',
    plan: replying('PATCH', { status: 413 }),
    status: 413,
    names: [`${CHUNK_SIZE}`],
  },
  ...[`${SIZE + 1}`, '-1', '1e6', '+5', 'many', '99999999999999999999999'].map((offset) => ({
    title: `reports the offset ${offset}`,
    plan: rewriting('PATCH', { 'upload-offset': offset }),
    names: ['Upload-Offset'],
  })),
  {
    title: 'claims the whole file after one chunk',
    plan: rewriting('PATCH', { 'upload-offset': `${SIZE}` }),
    names: ['Upload-Offset'],
  },
  {
    title: 'reports, after a cut, an offset past the end',
    plan: afterCut(rewriting('HEAD', { 'upload-offset': `${SIZE + 1}` })),
    names: ['Upload-Offset'],
  },
  {
    title: 'reports an offset that never advances',
    plan: replying('PATCH', claiming('0')),
    names: ['Upload-Offset'],
  },
  {
    title: 'reports an offset that goes back and forth',
    plan: {
      rules: [
        { method: 'PATCH', offset: 0, reply: claiming(`${CHUNK_SIZE}`) },
        { method: 'PATCH', reply: claiming('0') },
      ],
    },
    names: ['Upload-Offset'],
  },
  { title: 'always answers 409', plan: replying('PATCH', { status: 409 }), status: 409 },
  {
    title: 'loses each upload after its first chunk',
    plan: { faults: [{ at: CHUNK_SIZE - 1, action: 'expire-upload', always: true }] },
    status: 410,
  },
  { title: 'forbids the upload', plan: replying('PATCH', { status: 403 }), status: 403 },
  {
    title: 'stores the last chunk but refuses the file',
    plan: { tus: { finalAnswer: { status_code: 422, body: 'Not a video' } } },
    status: 422,
  },
  {
    title: 'refuses the file, and that answer is lost',
    plan: {
      tus: { finalError: { status_code: 422, body: 'Not a video' } },
      rules: [{ method: 'PATCH', offset: LAST_CHUNK, lose: 'by-reset' }],
    },
    status: 422,
  },
  ...[409, 423].map((status) => ({
    title: `refuses the file with a ${status}, and would take an empty piece, as tusd does`,
    plan: {
      tus: { finalError: { status_code: status, body: 'Exists already' } },
      rules: [{ method: 'PATCH', offset: SIZE, reply: claiming(`${SIZE}`) }],
    },
    status,
  })),
  {
    title: 'gets two bytes in place of each chunk',
    plan: replying('PATCH', claiming('2')),
    names: ['a few bytes'],
  },
  ...[409, 423, 429, 500, 502, 503].map((status) => ({
    title: `has every byte, and then always fails with a ${status}`,
    plan: { tus: { finalError: { status_code: status, body: 'Cannot be stored' } } },
    status,
  })),
  {
    title: 'goes away for good',
    plan: { faults: [{ at: HALF_WAY, action: 'unplug' }] },
    kind: 'network',
  },
].map((entry) => ({
  kind: entry.status ? 'status' : 'decode',
  names: [],
  ...entry,
  plan: { size: SIZE, ...entry.plan },
  chunkSize: CHUNK_SIZE,
}));
