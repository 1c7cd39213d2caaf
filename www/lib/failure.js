// Puts failures into words for the page.
import { errorKind, FarFetchError } from 'far-fetch-wasm';

export const NO_ANSWER = 'The server did not answer.';

/**
 * The server's own words for a failure, if its body has any.
 * @param {unknown} body
 */
export function serverMessage(body) {
  const { message } = Object(body);
  return typeof message === 'string' ? message : '';
}

/** @param {unknown} error */
export function describeFailure(error) {
  const kind = errorKind(error);
  if (kind === 'network') return 'The connection failed. Is the server still running?';
  if (kind === 'timeout') return NO_ANSWER;
  if (!(error instanceof FarFetchError)) return String(error);
  return `${error.message}. ${serverMessage(error.response.responseJSON)}`;
}
