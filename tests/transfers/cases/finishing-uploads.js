// Uploads that must arrive intact, from JavaScript and from Rust. `created` counts the uploads that
// the server ends up with and `finished` the runs of its last hook, each 1 by default. `sees` is a status that it must have sent on the way.
import { CHUNK_SIZE, HALF_WAY, LAST_CHUNK, SIZE } from './sizes.js';

const once = (method, reply) => [{ method, skip: method === 'PATCH' ? 1 : 0, times: 1, reply }];

export const FINISHING_UPLOADS = [
  { title: 'nothing goes wrong', plan: {} },
  { title: 'the file is empty', plan: { size: 0 } },
  { title: 'the file is one byte', plan: { size: 1 } },
  { title: 'the file is a whole number of chunks', plan: { size: 2 * CHUNK_SIZE } },
  { title: 'the link is cut at seeded places', plan: { cuts: { count: 9, seed: 1 } } },
  {
    title: 'the link is cut before the first and the last byte',
    plan: { faults: [0, SIZE - 1].map((at) => ({ at, ending: 'cut' })) },
  },
  {
    title: 'the link stalls',
    plan: { cuts: { count: 1, seed: 2, ending: 'stall' } },
    idleTimeout: 1000,
  },
  {
    title: 'the answer to the last PATCH is lost',
    plan: { rules: [{ method: 'PATCH', offset: LAST_CHUNK, times: 1, lose: 'by-reset' }] },
    finished: 2,
  },
  {
    title: 'the answer to the last PATCH never comes',
    plan: { rules: [{ method: 'PATCH', offset: LAST_CHUNK, times: 1, lose: 'silently' }] },
    finished: 2,
    idleTimeout: 1000,
  },
  {
    title: 'the answer to every chunk is lost',
    plan: {
      size: 6 * CHUNK_SIZE,
      rules: [0, 1, 2, 3, 4, 5].map((n) => ({
        method: 'PATCH',
        offset: n * CHUNK_SIZE,
        lose: 'by-reset',
      })),
    },
    finished: 2,
  },
  {
    title: 'its store loses the upload, and reports it as complete',
    plan: {
      rules: [
        ...once('PATCH', { status: 409, body: 'Upload-Offset conflict' }),
        { method: 'HEAD', headers: { 'upload-offset': `${SIZE}` } },
      ],
    },
    created: 2,
  },
  {
    title: 'the answer to the POST is lost',
    plan: { rules: [{ method: 'POST', times: 1, lose: 'by-reset' }] },
    created: 2,
  },
  {
    title: 'a chunk is redirected',
    plan: { rules: once('PATCH', { status: 307, headers: { Location: '#again' } }) },
    sees: 307,
  },
  {
    title: 'the token expires half way',
    plan: { guarded: true, faults: [{ at: HALF_WAY, action: 'expire-token' }] },
    sees: 401,
  },
  {
    title: 'the token expires twice, once during a cut',
    plan: {
      guarded: true,
      faults: [
        { at: 500_000, action: 'expire-token' },
        { at: 2_500_000, action: 'expire-token', ending: 'cut' },
      ],
    },
    sees: 401,
  },
  {
    title: 'the server restarts',
    plan: { faults: [{ at: HALF_WAY, action: 'restart', ending: 'cut' }] },
    sees: 502,
  },
  {
    title: 'the upload expires half way',
    plan: { faults: [{ at: HALF_WAY, action: 'expire-upload' }] },
    sees: 410,
    created: 2,
  },
  {
    title: 'the upload expires near its end, and the new one is cut again and again',
    plan: {
      faults: [
        { at: 2_900_000, action: 'expire-upload' },
        ...[1, 2, 3, 4, 5, 6].map((step) => ({ at: step * 400_000, ending: 'cut', skip: 1 })),
      ],
    },
    sees: 410,
    created: 2,
  },
  ...[409, 423, 429, 503].map((status) => ({
    title: `a PATCH gets a ${status}`,
    plan: { rules: once('PATCH', { status }) },
    sees: status,
  })),
  { title: 'the POST gets a 503', plan: { rules: once('POST', { status: 503 }) }, sees: 503 },
  {
    title: 'the upload is still locked after a cut',
    plan: { faults: [{ at: HALF_WAY, ending: 'cut' }], rules: once('HEAD', { status: 423 }) },
    sees: 423,
  },
  ...['from-root', 'from-endpoint', 'without-scheme'].map((location) => ({
    title: `Location is relative: ${location}`,
    plan: { tus: { location }, faults: [{ at: HALF_WAY, ending: 'cut' }] },
  })),
  {
    title: 'the server is on another origin',
    plan: { cuts: { count: 3, seed: 3 } },
    crossOrigin: true,
  },
].map((entry) => ({ ...entry, plan: { size: SIZE, ...entry.plan }, chunkSize: CHUNK_SIZE }));
