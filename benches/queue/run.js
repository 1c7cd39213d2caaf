// Times a queue of small files in Chromium, with its own storage and locks: node benches/queue/run.js
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { table } from '../report/tables.js';

const COUNTS = [1000, 10_000];
const ROUNDS = 3;

const PAGE = `<script type="importmap">
  { "imports": { "far-fetch-wasm": "/pkg/index.js", "far-fetch-wasm/uploads": "/pkg/uploads.js" } }
</script>`;

/** The least that passes for a tus server, so that the time is the client's. */
const server = createServer(async (request, response) => {
  const { length } = await buffer(request);
  const { method, url = '' } = request;
  if (method === 'POST') response.writeHead(201, { Location: `/tus/${crypto.randomUUID()}` }).end();
  else if (method === 'PATCH') response.writeHead(204, { 'Upload-Offset': length }).end();
  else if (!url.startsWith('/pkg/')) response.setHeader('Content-Type', 'text/html').end(PAGE);
  else {
    const script = await readFile(new URL(`../..${url}`, import.meta.url));
    response.setHeader('Content-Type', 'text/javascript').end(script);
  }
});

/**
 * Runs in the page.
 * @param {number} count
 */
async function sendFiles(count) {
  const { FarFetch } = await import('far-fetch-wasm');
  const { UploadQueue } = await import('far-fetch-wasm/uploads');
  localStorage.clear();
  let writes = 0;
  /** @type {import('far-fetch-wasm/uploads').QueueStorage} */
  const storage = {
    getItem: (key) => localStorage.getItem(key),
    setItem: (key, value) => (writes++, localStorage.setItem(key, value)),
    removeItem: (key) => (writes++, localStorage.removeItem(key)),
  };
  const files = Array.from(
    { length: count },
    (_, index) => new File([`${index}`.padEnd(1000)], `${index}.txt`),
  );
  const queue = new UploadQueue(new FarFetch(), '/tus', { storage });
  let done = 0;
  queue.subscribe((items) => (done = items.filter(({ state }) => state === 'done').length));
  const start = performance.now();
  queue.add(files);
  await queue.settled();
  const seconds = (performance.now() - start) / 1000;
  if (done !== count) throw new Error(`Only ${done} of ${count} files were sent.`);
  return { seconds, writes, characters: Object.entries(localStorage).flat().join('').length };
}

await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
// Watching each request would cost more than making it.
const browser = await launchBrowser('chromium', { networkEnabled: false, protocolTimeout: 0 });
try {
  const page = await browser.newPage();
  const lines = [];
  for (const count of COUNTS) {
    const runs = [];
    while (runs.length < ROUNDS) {
      await page.goto(`http://127.0.0.1:${port}`);
      runs.push(await page.evaluate(sendFiles, count));
    }
    const { seconds, writes, characters } = runs.sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1];
    lines.push([count, seconds.toFixed(1), writes, characters].map(String));
  }
  console.log(await table(['Files', 'Seconds', 'Writes', 'Characters stored'], lines));
} finally {
  await browser.close();
  server.close();
}
