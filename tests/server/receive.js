import { createHash } from 'node:crypto';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import busboy from 'busboy';

/** @import { IncomingMessage } from 'node:http' */

/**
 * @typedef {object} Received
 * @property {string | undefined} method
 * @property {string | undefined} url Path and query, exactly as sent.
 * @property {[string, string][]} query
 * @property {import('node:http').IncomingHttpHeaders} headers
 * @property {number} size Bytes of body so far.
 * @property {string | null} [body]
 * @property {string} [sha256]
 * @property {object[]} [parts]
 */

const MAX_KEPT_BYTES = 1024 * 1024;

/**
 * What is known of a request before its body is read.
 * @param {IncomingMessage} request
 * @param {URLSearchParams} query
 * @returns {Received}
 */
export function describeRequest({ method, url, headers }, query) {
  return { method, url, query: [...query], headers, size: 0 };
}

/**
 * Reads the body into `received`, in bounded memory.
 * @param {IncomingMessage} request
 * @param {Received} received
 * @param {number} [readPause] Milliseconds to wait after each chunk.
 */
export async function receiveBody(request, received, readPause) {
  async function* chunks() {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      received.size += chunk.length;
      yield chunk;
      if (readPause) await sleep(readPause);
    }
  }

  if (/^multipart\/form-data/i.test(request.headers['content-type'] ?? '')) {
    received.parts = [];
    await pipeline(chunks(), multipartParser(request, received.parts));
    return;
  }
  const sink = digest(({ text, sha256 }) => Object.assign(received, { body: text, sha256 }));
  await pipeline(chunks(), sink);
}

/**
 * @param {IncomingMessage} request
 * @param {object[]} parts
 */
function multipartParser({ headers }, parts) {
  return busboy({ headers, defParamCharset: 'utf8', preservePath: true })
    .on('field', (name, value) => parts.push({ name, value }))
    .on('file', (name, file, { filename, mimeType }) => {
      const part = { name, filename, type: mimeType };
      parts.push(part);
      const sink = digest((summary) => Object.assign(part, summary));
      // The parser reports the same error.
      file.on('error', () => sink.destroy()).pipe(sink);
    });
}

/** @param {(summary: { size: number, sha256: string, text: string | null }) => void} report */
function digest(report) {
  const hash = createHash('sha256');
  /** @type {Buffer[]} */
  const kept = [];
  let size = 0;
  return new Writable({
    write(chunk, _encoding, done) {
      hash.update(chunk);
      size += chunk.length;
      if (size <= MAX_KEPT_BYTES) kept.push(chunk);
      done();
    },
    final(done) {
      const text = size <= MAX_KEPT_BYTES ? Buffer.concat(kept).toString() : null;
      report({ size, sha256: hash.digest('hex'), text });
      done();
    },
  });
}
