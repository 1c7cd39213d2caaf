// Uploads and downloads, slowed down: on loopback a progress bar would be full at once.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { sendJSON, wholeNumberParam } from '../http.js';
import { readMultipart } from '../multipart.js';

const MAX_MEGABYTES = 200;
const CHUNK = randomBytes(50_000);

/**
 * @param {number} bytesPerSecond
 * @returns {import('../router.js').Routes}
 */
export function transferRoutes(bytesPerSecond) {
  /** @param {AbortSignal} signal */
  function createPace(signal) {
    let due = performance.now();
    return async (/** @type {number} */ bytes) => {
      due += (bytes / bytesPerSecond) * 1000;
      const early = due - performance.now();
      if (early > 0) await sleep(early, undefined, { signal });
    };
  }

  return {
    async 'POST /api/uploads'({ request, response, signal }) {
      sendJSON(response, await readMultipart(request, createPace(signal)));
    },
    async 'GET /api/download'({ response, url, signal }) {
      const size = wholeNumberParam(url, 'megabytes', MAX_MEGABYTES) * 1e6;
      const pace = createPace(signal);
      response.setHeader('Content-Type', 'application/octet-stream');
      response.setHeader('Content-Length', size);
      for (let sent = 0; sent < size; sent += CHUNK.length) {
        if (!response.write(CHUNK)) await once(response, 'drain', { signal });
        await pace(CHUNK.length);
      }
      response.end();
    },
  };
}
