// The routes that the Leptos example needs besides the playground's.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { HttpError, readJSONObject, sendJSON } from '../www/server/http.js';
import { RecentMap } from '../www/server/recent-map.js';

/** @import { Exchange, Routes } from '../www/server/router.js' */

const ACCESS_LIFETIME = 30_000;
const REPORT_TIME = 5000;

/**
 * @param {Exchange} exchange
 * @param {string} name
 */
const cookie = ({ request }, name) =>
  new RegExp(`(?:^|; )${name}=([^;]*)`).exec(request.headers.cookie ?? '')?.[1] ?? '';

/**
 * @param {Exchange} exchange
 * @param {string} name
 * @returns {string} The new cookie's value.
 */
function issueCookie({ response }, name) {
  const token = randomUUID();
  response.appendHeader('Set-Cookie', `${name}=${token}; Path=/; HttpOnly; SameSite=Lax`);
  return token;
}

/**
 * A session is two cookies: `access` is short-lived, and `refresh` gets a new one.
 * @returns {Routes}
 */
export function exampleRoutes() {
  /** @type {RecentMap<{ name: string, expiry: number }>} */
  const grants = new RecentMap();
  /** @type {RecentMap<string>} */
  const names = new RecentMap();

  /**
   * @param {Exchange} exchange
   * @param {string} name
   */
  function grantAccess(exchange, name) {
    grants.set(issueCookie(exchange, 'access'), { name, expiry: Date.now() + ACCESS_LIFETIME });
    exchange.response.writeHead(204).end();
  }

  return {
    async 'POST /api/account'(exchange) {
      const { name } = await readJSONObject(exchange.request);
      if (typeof name !== 'string' || !name) throw new HttpError(422, 'A name is required.');
      names.set(issueCookie(exchange, 'refresh'), name);
      grantAccess(exchange, name);
    },
    'POST /api/account/refresh'(exchange) {
      const name = names.get(cookie(exchange, 'refresh'));
      if (!name) throw new HttpError(401, 'Nobody is signed in.');
      grantAccess(exchange, name);
    },
    'GET /api/account'(exchange) {
      const grant = grants.get(cookie(exchange, 'access'));
      if (!grant) throw new HttpError(401, 'Nobody is signed in.');
      if (Date.now() > grant.expiry) throw new HttpError(401, 'The session needs a refresh.');
      sendJSON(exchange.response, { name: grant.name });
    },
    async 'GET /api/report'({ response, signal }) {
      await sleep(REPORT_TIME, undefined, { signal });
      response.end('The report is ready.');
    },
  };
}
