// Numbered ticks. The server hangs up after a few, so that the client has to resume.
import { setTimeout as sleep } from 'node:timers/promises';

const TICKS_PER_CONNECTION = 5;

/**
 * @param {number} interval Milliseconds between ticks.
 * @returns {import('../router.js').Routes}
 */
export function eventRoutes(interval) {
  return {
    async 'GET /api/events'({ request, response, signal }) {
      const lastId = Number(/^\d{1,15}$/.exec(`${request.headers['last-event-id']}`)?.[0] ?? 0);
      const greeting = lastId ? `Resumed after event ${lastId}` : 'A new stream';
      response.setHeader('Content-Type', 'text/event-stream');
      response.write(`retry: ${interval}\nevent: hello\ndata: ${greeting}\n\n`);
      for (let id = lastId + 1; id <= lastId + TICKS_PER_CONNECTION; id++) {
        await sleep(interval, undefined, { signal });
        response.write(`id: ${id}\nevent: tick\ndata: ${new Date().toISOString()}\n\n`);
      }
      response.end();
    },
  };
}
