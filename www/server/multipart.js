import busboy from 'busboy';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { HttpError } from './http.js';

const LIMITS = { files: 50, fields: 50, fieldSize: 4096 };

/** @typedef {{ field: string, name: string, size: number, sha256: string }} ReceivedFile */

/**
 * Reads a form. Its files are measured and hashed as they pass, and never stored.
 * @param {import('node:http').IncomingMessage} request
 * @param {(bytes: number) => unknown} [pace] Awaited after each chunk.
 */
export async function readMultipart(request, pace) {
  /** @type {Record<string, string>} */
  const fields = Object.create(null);
  /** @type {ReceivedFile[]} */
  const files = [];
  /** @type {HttpError | undefined} */
  let refusal;
  /** @param {string} message */
  const tooLarge = (message) => {
    refusal = new HttpError(413, message);
  };
  const malformed = () => {
    refusal = new HttpError(400, 'The form is malformed.');
  };

  const parser = createParser(request);
  parser.on('error', malformed);
  parser.on('filesLimit', () => tooLarge(`At most ${LIMITS.files} files can be sent at once.`));
  parser.on('fieldsLimit', () => tooLarge(`A form can have at most ${LIMITS.fields} fields.`));
  parser.on('field', (name, value, { valueTruncated }) => {
    if (valueTruncated) tooLarge(`The text for “${name}” is too long.`);
    fields[name] = value;
  });
  parser.on('file', (field, stream, { filename = '' }) => {
    const file = { field, name: filename, size: 0, sha256: '' };
    const hash = createHash('sha256');
    files.push(file);
    stream.on('error', malformed).on('end', () => (file.sha256 = hash.digest('hex')));
    stream.on('data', (chunk) => {
      file.size += chunk.length;
      hash.update(chunk);
    });
  });

  // Reads on after a refusal, since a client that is still sending would not see it.
  for await (const chunk of request) {
    if (refusal) continue;
    if (!parser.write(chunk) && !refusal) await once(parser, 'drain').catch(malformed);
    await pace?.(chunk.length);
  }
  if (!refusal) await once(parser.end(), 'close').catch(malformed);
  if (refusal) throw refusal;
  return { fields, files };
}

/** @param {import('node:http').IncomingMessage} request */
function createParser({ headers }) {
  try {
    return busboy({ headers, limits: LIMITS, defParamCharset: 'utf8' });
  } catch {
    throw new HttpError(415, 'The body must be a form.');
  }
}
