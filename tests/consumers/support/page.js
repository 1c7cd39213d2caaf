import { after, before } from 'node:test';
import { launchBrowser } from '../../../scripts/lib/browser.js';

/**
 * Starts a browser for the enclosing suite. The returned function opens a page of the project
 * (a path or a whole URL) and resolves to the JSON that the page puts in its `<output>`.
 */
export function useBrowser(project, name = 'chromium', launchOptions = {}) {
  let browser;
  before(async () => {
    browser = await launchBrowser(name, launchOptions);
  });
  after(() => browser?.close());

  return async (address) => {
    const url = new URL(address, project.server.origin);
    url.searchParams.set('api', project.server.otherOrigin);
    const page = await browser.newPage();
    const crashed = new Promise((_, reject) => {
      page.on('pageerror', (error) => {
        // Firefox also reports a policy's refusal that the page has caught.
        if (!error.message.startsWith('Content-Security-Policy:')) reject(error);
      });
    });
    try {
      return JSON.parse(await Promise.race([readOutput(page, url), crashed]));
    } finally {
      await page.close();
    }
  };
}

async function readOutput(page, url) {
  await page.goto(url.href);
  const output = await page.waitForSelector('output:not(:empty)', { timeout: 60_000 });
  return output.evaluate((element) => element.textContent);
}
