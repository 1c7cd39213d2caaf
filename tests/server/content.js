/** @import { Reply } from './reply.js' */

const BATCH_SIZE = 64 * 1024;

/**
 * The bytes of a reply up to its `suffix`, in the pieces in which they are written.
 * @param {Reply} reply
 * @returns {Generator<Buffer>}
 */
export function* contentChunks(reply) {
  const { chunkSize } = reply;
  for (const piece of pieces(reply)) {
    const step = chunkSize || piece.length;
    for (let start = 0; start < piece.length; start += step) {
      yield piece.subarray(start, start + step);
    }
  }
}

/** @param {Reply} reply */
function* pieces({ prefix = '', body = '', json, base64, chunks, repeat, gap }) {
  yield Buffer.from(prefix);
  if (chunks) yield* chunks.map((chunk) => Buffer.from(chunk));
  else if (base64 !== undefined) yield Buffer.from(base64, 'base64');
  else if (json !== undefined) yield Buffer.from(JSON.stringify(json));
  else if (repeat === undefined) yield Buffer.from(body);
  else yield* repeated(body, repeat === true ? Infinity : repeat, gap ? 0 : BATCH_SIZE);
}

/**
 * @param {string} text `{n}` stands for the number of the repetition.
 * @param {number} count
 * @param {number} batchSize
 */
function* repeated(text, count, batchSize) {
  if (text === '') return;
  const perBatch = Math.max(1, Math.floor(batchSize / text.length));
  const around = text.split('{n}');
  for (let first = 0; first < count; first += perBatch) {
    const length = Math.min(perBatch, count - first);
    yield Buffer.from(
      around.length === 1
        ? text.repeat(length)
        : Array.from({ length }, (_, offset) => around.join(`${first + offset}`)).join(''),
    );
  }
}
