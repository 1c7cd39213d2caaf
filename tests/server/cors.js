/** @typedef {Pick<import('node:http').IncomingMessage, 'method' | 'headers'>} Head */

/** @param {Head} request */
export function isPreflight({ method, headers }) {
  return method === 'OPTIONS' && 'access-control-request-method' in headers;
}

/**
 * Allows whatever was asked for, by name, since `*` does not cover requests with credentials.
 * @param {Head} request
 * @param {{ setHeader(name: string, value: string): unknown }} response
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
