// Puts failures into words for a visitor. An error's own message is for programmers, and never shown.
import { errorKind, isStatusError } from 'far-fetch-wasm';

const UNREADABLE_ANSWER = 'The server’s answer could not be read.';

/** @type {Partial<Record<import('far-fetch-wasm').ErrorKind, string>>} */
const BY_KIND = {
  network: 'The connection failed. Is the server still running?',
  timeout: 'The server did not answer.',
  // The demos' options are fixed, so only a file can be at fault.
  usage: 'A file has been changed, moved or deleted since it was picked. Pick it again.',
  decode: UNREADABLE_ANSWER,
  limit: UNREADABLE_ANSWER,
};

/** @type {Record<number, string>} */
const BY_STATUS = {
  413: 'That is more than the server takes.',
  507: 'The server has no room left.',
};

/** @param {import('far-fetch-wasm').FarFetchError} error */
function describeRefusal({ response }) {
  const { status, responseJSON } = response;
  // The server's words for a 404 name an id or a route, which a visitor has never seen.
  if (status === 404) return 'The server does not have what this needs.';
  const { message } = Object(responseJSON);
  if (message && typeof message === 'string') return message;
  return BY_STATUS[status] ?? (status < 500 ? 'The server refused this.' : 'The server failed.');
}

/** @param {unknown} error */
export const statusOfFailure = (error) => (isStatusError(error) ? error.status : undefined);

/** @param {unknown} error */
export function describeFailure(error) {
  if (isStatusError(error)) return describeRefusal(error);
  const kind = errorKind(error);
  const words = kind && BY_KIND[kind];
  if (words) return words;
  console.error(error);
  return 'Something went wrong in this page. The browser’s console has the details.';
}
