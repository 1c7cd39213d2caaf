// What the tests of this folder share: the packed package on the test server, and each browser.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, before, describe } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { startServer } from '../server/index.js';
import { unpackTarball } from '../support/tarball.js';

const { directory, remove } = await unpackTarball();
const { origin, otherOrigin, close } = await startServer({ directory });

const browsers = {};
after(async () => {
  await Promise.all(Object.values(browsers).map((browser) => browser.close()));
  await close();
  await remove();
});

export { directory, origin, otherOrigin };

/** Defines `FarFetch` in a document, of this origin or another. */
export const LOADER = `<script type="module">
  import FarFetch from '${origin}/node_modules/far-fetch-wasm/pkg/index.js';
  globalThis.FarFetch = FarFetch;
</script>`;

export const serveFile = (name, content) => writeFile(join(directory, name), content);

/** Runs `suite` for each browser. It gets a function that opens a tab, with these page headers. */
export function describeInBrowsers(title, suite) {
  for (const name of ['chromium', 'firefox']) {
    describe(`${title} (${name})`, { timeout: 300_000 }, () => {
      // Suites share the browser, but not their cookies or locks.
      let profile;
      before(async () => {
        browsers[name] ??= await launchBrowser(name, { networkEnabled: false });
        profile = await browsers[name].createBrowserContext();
      });
      after(() => profile.close());

      suite(async (headers = {}) => {
        const tab = await profile.newPage();
        const fields = { type: 'text/html', body: LOADER, headers: JSON.stringify(headers) };
        await tab.goto(`${origin}/reply?${new URLSearchParams(fields)}`);
        return tab;
      });
    });
  }
}

/** An endpoint that gives these replies in turn, and its log. */
export async function script(...replies) {
  const id = crypto.randomUUID();
  await fetch(`${origin}/script/${id}`, { method: 'POST', body: JSON.stringify(replies) });
  return {
    path: `/play/${id}`,
    log: async () => (await fetch(`${origin}/log/${id}`)).json(),
    release: () => fetch(`${origin}/release/${id}`, { method: 'POST' }),
  };
}

/** Polls until `check` gives something truthy. */
export async function until(check) {
  const deadline = Date.now() + 30_000;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${check}`);
    await sleep(10);
  }
}
