// Chromium, and the test server with the files that its pages load.
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { startServer } from '../../tests/server/index.js';

/** Cross-origin isolation refines `performance.now()` from 100 to 5 microseconds. */
const ISOLATED_PAGE = `/reply?${new URLSearchParams({
  type: 'text/html',
  body: '<!doctype html><title>FarFetch</title><link rel="icon" href="data:,">',
  headers: JSON.stringify({
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Embedder-Policy': 'require-corp',
  }),
})}`;

/** The longest that one call into a page may take. */
const CALL_TIMEOUT = 10 * 60_000;

/** @typedef {Awaited<ReturnType<typeof openSite>>} Site */

/**
 * @typedef {object} Tab
 * @property {import('puppeteer-core').Page} page
 * @property {(name: string, argument?: unknown) => Promise<any>} call Calls an export of its module.
 */

export async function openSite() {
  const browser = await launchBrowser('chromium', {
    args: ['--js-flags=--expose-gc', '--enable-precise-memory-info'],
    protocolTimeout: CALL_TIMEOUT,
    // Else DevTools would record every request, which takes time and memory.
    networkEnabled: false,
  });
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-bench-'));
  const server = await startServer({ directory });

  return {
    otherOrigin: server.otherOrigin,
    browserVersion: await browser.version(),

    /**
     * @param {string} path
     * @param {Uint8Array} content
     */
    async serve(path, content) {
      await mkdir(dirname(join(directory, path)), { recursive: true });
      await writeFile(join(directory, path), content);
    },

    /**
     * Opens a page that shares no process or cache with an earlier one.
     * @template T
     * @param {string} module A path given to `serve`.
     * @param {(tab: Tab) => Promise<T>} use
     */
    async inFreshPage(module, use) {
      const context = await browser.createBrowserContext();
      try {
        const page = await context.newPage();
        await page.goto(server.origin + ISOLATED_PAGE);
        if (!(await page.evaluate(() => crossOriginIsolated))) {
          throw new Error('The page is not cross-origin isolated, so its clock is too coarse.');
        }
        return await use({
          page,
          call: (name, argument) => page.evaluate(callExport, `/${module}`, name, argument),
        });
      } finally {
        await context.close();
      }
    },

    async close() {
      await browser.close();
      await server.close();
      await rm(directory, { recursive: true });
    },
  };
}

/** @type {(module: string, name: string, argument: unknown) => Promise<unknown>} */
const callExport = async (module, name, argument) => (await import(module))[name](argument);
