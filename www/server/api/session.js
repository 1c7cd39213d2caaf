// Hands a short-lived token to anyone who asks, and guards a few routes with it. One route
// takes a key instead.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { HttpError, sendJSON } from '../http.js';
import { RecentMap } from '../recent-map.js';

const LATENCY = 150;
const API_KEY = 'playground';

/** @param {import('node:http').IncomingMessage} request */
const tokenOf = ({ headers }) => /^Bearer (.+)$/.exec(headers.authorization ?? '')?.[1] ?? '';

/**
 * @param {number} lifetime Milliseconds.
 * @returns {import('../router.js').Routes}
 */
export function sessionRoutes(lifetime) {
  /** @type {RecentMap<number>} */
  const expiries = new RecentMap();

  /** @param {import('../router.js').Exchange} exchange */
  async function guarded({ request, response, url }) {
    const isValid = Date.now() < (expiries.get(tokenOf(request)) ?? 0);
    await sleep(LATENCY);
    if (isValid) return sendJSON(response, { path: url.pathname });
    response.setHeader('WWW-Authenticate', 'Bearer');
    throw new HttpError(401, 'The token is missing or has expired.');
  }

  return {
    async 'POST /api/session'({ response }) {
      await sleep(LATENCY);
      const token = randomUUID();
      expiries.set(token, Date.now() + lifetime);
      sendJSON(response, { token, lifetime });
    },
    'DELETE /api/session'({ request, response }) {
      expiries.delete(tokenOf(request));
      response.writeHead(204).end();
    },
    'GET /api/account'({ request, response }) {
      if (request.headers['x-api-key'] !== API_KEY) throw new HttpError(401, 'The key is wrong.');
      sendJSON(response, { name: 'Playground' });
    },
    'GET /api/profile': guarded,
    'GET /api/inbox': guarded,
    'GET /api/orders': guarded,
  };
}
