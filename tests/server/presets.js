/** @import { Reply } from './reply.js' */

const JSON_TYPE = 'application/json';

/** @type {Record<string, Reply>} */
const PRESETS = {
  reply: {},
  stall: { hold: 'headers' },
  'stall-body': { type: JSON_TYPE, body: '{"half":', hold: 'end' },
  reset: { fail: 'reset' },
  malformed: { fail: 'malformed' },
  truncate: { type: JSON_TYPE, body: '{"half":', fail: 'truncate' },
  redirect: { status: 302, headers: { Location: '/echo' } },
  gzip: { type: JSON_TYPE, prefix: '"', body: 'x', repeat: 100_000, suffix: '"', gzip: true },
  'gzip-bomb': { type: JSON_TYPE, body: ' ', repeat: true, gzip: true },
  'endless-json': { type: JSON_TYPE, prefix: '[', body: '0,', repeat: true },
  'endless-line': { type: 'text/event-stream', prefix: 'data: ', body: 'x', repeat: true },
  sse: { type: 'text/event-stream', body: 'id: {n}\ndata: {n}\n\n', repeat: 3, chunked: true },
  ndjson: { type: 'application/x-ndjson', body: '{"n":{n}}\n', repeat: 3, chunked: true },
};

const TEXT_FIELDS = ['type', 'body', 'base64', 'prefix', 'suffix', 'hold', 'fail', 'bearer'];
const JSON_FIELDS = [
  'status',
  'headers',
  'json',
  'chunks',
  'echo',
  'range',
  'repeat',
  'chunkSize',
  'gap',
  'chunked',
  'gzip',
  'delay',
  'readPause',
];

export const FIELDS = [...TEXT_FIELDS, ...JSON_FIELDS];

/**
 * The named reply, with the fields that the query overrides.
 * @param {string} name
 * @param {URLSearchParams} query
 * @returns {Reply | undefined}
 */
export function presetReply(name, query) {
  if (!Object.hasOwn(PRESETS, name)) return undefined;
  const overrides = [...query].flatMap(([field, value]) => {
    if (TEXT_FIELDS.includes(field)) return [[field, value]];
    return JSON_FIELDS.includes(field) ? [[field, JSON.parse(value)]] : [];
  });
  return { ...PRESETS[name], ...Object.fromEntries(overrides) };
}
