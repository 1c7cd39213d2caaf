const MAX_JSON_BYTES = 16_384;

/** A refusal. Its message goes to the client. */
export class HttpError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {import('node:http').ServerResponse} response
 * @param {unknown} value
 */
export function sendJSON(response, value, status = 200) {
  response.statusCode = status;
  response.setHeader('Content-Type', 'application/json');
  response.end(JSON.stringify(value));
}

/**
 * @param {import('node:http').IncomingMessage} request
 * @returns {Promise<Record<string, unknown>>}
 */
export async function readJSONObject(request) {
  const chunks = [];
  let size = 0;
  // Reads to the end, since a client that is still sending would not see the refusal.
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_JSON_BYTES) chunks.push(chunk);
  }
  if (size > MAX_JSON_BYTES) throw new HttpError(413, `The limit is ${MAX_JSON_BYTES} bytes.`);
  let value;
  try {
    value = JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new HttpError(400, 'The body is not JSON.');
  }
  if (value && typeof value === 'object' && !Array.isArray(value)) return value;
  throw new HttpError(400, 'The body must be a JSON object.');
}

/**
 * @param {URL} url
 * @param {string} name
 * @param {number} max
 */
export function wholeNumberParam(url, name, max) {
  const text = url.searchParams.get(name) ?? '';
  if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
  throw new HttpError(400, `"${name}" must be a whole number from 0 to ${max}.`);
}
