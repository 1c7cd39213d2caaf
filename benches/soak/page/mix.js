// How often each kind of call is made.
import * as bucket from './bucket.js';
import * as downloads from './downloads.js';
import * as forms from './forms.js';
import * as ordinary from './ordinary.js';
import * as queues from './queues.js';
import * as tus from './tus.js';

/** @type {[name: string, scenario: import('./context.js').Scenario, percent: number][]} */
export const MIX = [
  ['get', ordinary.get, 15],
  ['post', ordinary.post, 13],
  ['queued', ordinary.queued, 4],
  ['error status', ordinary.status, 10],
  ['reset', ordinary.reset, 3],
  ['truncated body', ordinary.truncated, 2],
  ['stall', ordinary.stall, 3],
  ['bad body', ordinary.badBody, 3],
  ['abort', ordinary.abort, 10],
  ['retry', ordinary.retry, 4],
  ['middleware', ordinary.middleware, 4],
  ['refresh', ordinary.refresh, 4],
  ['dedupe', ordinary.dedupe, 4],
  ['stream', ordinary.stream, 5],
  ['files with progress', forms.withProgress, 4],
  ['files', forms.withoutProgress, 1],
  ['tus upload', tus.whole, 1],
  ['cut tus upload', tus.cut, 1],
  ['aborted tus upload', tus.aborted, 1],
  ['continued tus upload', tus.continued, 1],
  ['cancelled tus upload', tus.cancelled, 1],
  ['bucket upload', bucket.stored, 1],
  ['failing signer', bucket.failingSigner, 1],
  ['upload queue, by tus', queues.byTus, 1],
  ['upload queue, to a bucket', queues.toBucket, 1],
  ['resumed download', downloads.buffered, 1],
  ['resumed stream', downloads.streamed, 1],
];
