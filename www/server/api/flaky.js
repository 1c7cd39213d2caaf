// Fails the first `failures` requests of each `run`, in a different way each time.
import { setTimeout as sleep } from 'node:timers/promises';
import { HttpError, sendJSON, wholeNumberParam } from '../http.js';
import { RecentMap } from '../recent-map.js';

const LATENCY = 120;
const STALL = 30_000;

/** @type {{ status: number, latency?: number, retryAfter?: number }[]} */
const FAILURES = [
  { status: 503 },
  { status: 504, latency: STALL },
  { status: 429, retryAfter: 1 },
  { status: 502 },
  { status: 500 },
];

/** @returns {import('../router.js').Routes} */
export function flakyRoutes() {
  /** @type {RecentMap<number>} */
  const attempts = new RecentMap();
  return {
    async 'GET /api/flaky'({ response, url, signal }) {
      const failures = wholeNumberParam(url, 'failures', FAILURES.length);
      const run = url.searchParams.get('run') ?? '';
      const attempt = (attempts.get(run) ?? 0) + 1;
      attempts.set(run, attempt);

      const failure = attempt <= failures ? FAILURES[attempt - 1] : undefined;
      await sleep(failure?.latency ?? LATENCY, undefined, { signal });
      if (!failure) return sendJSON(response, { attempt });
      if (failure.retryAfter) response.setHeader('Retry-After', failure.retryAfter);
      throw new HttpError(failure.status, `Attempt ${attempt} failed on purpose.`);
    },
  };
}
