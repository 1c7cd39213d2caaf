// Uploads and downloads, at a pace that is slow enough to watch.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { sendJSON, wholeNumberParam } from '../http.js';
import { readMultipart } from '../multipart.js';
import { createPace } from '../pace.js';

const MAX_MEGABYTES = 200;
const CHUNK = randomBytes(50_000);

/**
 * @param {number} bytesPerSecond
 * @returns {import('../router.js').Routes}
 */
export function transferRoutes(bytesPerSecond) {
  return {
    async 'POST /api/uploads'({ request, response, signal }) {
      sendJSON(response, await readMultipart(request, createPace(bytesPerSecond, signal)));
    },
    async 'GET /api/download'({ response, url, signal }) {
      const size = wholeNumberParam(url, 'megabytes', MAX_MEGABYTES) * 1e6;
      const pace = createPace(bytesPerSecond, signal);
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
