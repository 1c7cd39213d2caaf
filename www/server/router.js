import { escapeHTML, sendPage } from './html.js';
import { HttpError, sendJSON } from './http.js';

/**
 * @typedef {object} Exchange
 * @property {import('node:http').IncomingMessage} request
 * @property {import('node:http').ServerResponse} response
 * @property {URL} url
 * @property {number} id The number that ends the path, for a route with `{id}`.
 * @property {AbortSignal} signal Fires when the client leaves.
 */

/** @typedef {(exchange: Exchange) => unknown} Handler */
/** @typedef {Record<string, Handler>} Routes By method and path, as in `GET /api/people/{id}`. */

/**
 * @param {Routes} routes
 * @param {Handler} fallback
 * @returns {import('node:http').RequestListener}
 */
export function createRouter(routes, fallback) {
  return async (request, response) => {
    const left = new AbortController();
    response.on('close', () => left.abort());
    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('X-Content-Type-Options', 'nosniff');
    try {
      if (!request.url?.startsWith('/')) throw new HttpError(400, 'The target must be a path.');
      const url = new URL(`http://127.0.0.1${request.url}`);
      const id = /(?<=\/)\d+$/.exec(url.pathname);
      const path = id ? `${url.pathname.slice(0, id.index)}{id}` : url.pathname;
      const handle = routes[`${request.method} ${path}`] ?? fallback;
      await handle({ request, response, url, id: Number(id?.[0]), signal: left.signal });
    } catch (error) {
      if (!left.signal.aborted) fail(response, error);
    }
  };
}

/**
 * @param {import('node:http').ServerResponse} response
 * @param {unknown} error
 */
function fail(response, error) {
  const isExpected = error instanceof HttpError;
  if (!isExpected) console.error(error);
  if (response.headersSent) response.destroy();
  else refuse(response, isExpected ? error : new HttpError(500, 'The server failed.'));
}

/**
 * Someone who has followed a dead link gets a page with a way on; a program gets JSON.
 * @param {import('node:http').ServerResponse} response
 * @param {HttpError} error
 */
function refuse(response, { status, message }) {
  const { url, headers } = response.req;
  const wantsPage = headers.accept?.includes('text/html') && !url?.startsWith('/api/');
  if (status !== 404 || !wantsPage) return sendJSON(response, { message }, status);
  const body = `<h1>Not found</h1><p>${escapeHTML(message)}</p>`;
  sendPage(response, { title: 'Not found', body }, status);
}
