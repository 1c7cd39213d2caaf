/** @import { IncomingMessage, ServerResponse } from 'node:http' */

/** @param {IncomingMessage} request */
export function isPreflight({ method, headers }) {
  return method === 'OPTIONS' && 'access-control-request-method' in headers;
}

/**
 * Allows whatever was asked for, by name, since `*` does not cover requests with credentials.
 * @param {IncomingMessage} request
 * @param {ServerResponse} response
 */
export function allowCrossOrigin(request, response) {
  const { headers } = request;
  if (!headers.origin) return;
  response.setHeader('Access-Control-Allow-Origin', headers.origin);
  response.setHeader('Access-Control-Allow-Credentials', 'true');
  if (!isPreflight(request)) return;
  response.setHeader('Access-Control-Allow-Methods', `${headers['access-control-request-method']}`);
  response.setHeader(
    'Access-Control-Allow-Headers',
    headers['access-control-request-headers'] ?? '',
  );
  response.setHeader('Access-Control-Max-Age', '600');
}
