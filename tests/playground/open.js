import assert from 'node:assert/strict';
import { after, before } from 'node:test';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { startPlayground } from '../../www/server/index.js';

/** Starts Chromium for the file's tests. Returns the function that gives a test its own playground. */
export function usePlayground() {
  let browser;
  before(async () => (browser = await launchBrowser()));
  after(() => browser?.close());

  return async function open(test, serverOptions) {
    let server = await startPlayground(serverOptions);
    // Its own storage, in case the server has the port of an earlier one.
    const context = await browser.createBrowserContext();
    const page = await context.newPage();
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => {
      const text = message.text();
      // Chromium logs each failed request, and the demos fail on purpose.
      if (message.type() === 'error' && !text.startsWith('Failed to load')) problems.push(text);
    });
    test.after(async () => {
      await context.close();
      await server.close();
      assert.deepEqual(problems, []);
    });
    const response = await page.goto(server.origin);
    await ready(page);
    const { origin } = server;
    return {
      page,
      response,
      origin,
      stopServer: () => server.close(),
      /** Starts a new server in the place of one that was stopped. */
      async restartServer() {
        server = await startPlayground({ ...serverOptions, port: Number(new URL(origin).port) });
      },
    };
  };
}

async function ready(page) {
  await page.waitForSelector('.people[aria-busy=false]');
  // These move the page as they arrive, so a click before then could miss.
  await page.waitForSelector('#bucket[aria-busy=false]');
  await page.waitForSelector('.source .line');
}

export async function reload(page) {
  await page.reload();
  await ready(page);
}

/** Reloads the page as a browser that blocks storage would show it. */
export async function blockStorage(page) {
  await page.evaluateOnNewDocument(() => {
    const get = () => {
      throw new DOMException('Blocked', 'SecurityError');
    };
    Object.defineProperties(window, { localStorage: { get }, sessionStorage: { get } });
  });
  await reload(page);
}

/**
 * Keeps the page's requests of one method from the server.
 * Returns the function that lets them all go.
 */
export async function hold(page, method) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.setRequestInterception(true);
  page.on('request', (request) => {
    const isHeld = request.method() === method;
    // Not returned, since Puppeteer would keep the request from later listeners meanwhile.
    void Promise.resolve(isHeld && released).then(() => request.continue());
  });
  return release;
}

export const texts = (page, selector) =>
  page.$$eval(selector, (elements) => elements.map((element) => element.textContent));

/** Waits for the end of a section's run. */
export async function outcome(page, section) {
  const status = await page.waitForSelector(
    `${section} .status[data-state]:not([data-state=running])`,
  );
  return status.evaluate(({ dataset, textContent }) => `${dataset.state}: ${textContent}`);
}

export async function submit(page, section, button = '[type=submit]') {
  await page.click(`${section} ${button}`);
  return outcome(page, section);
}

/** Resolves when the browser gives up a request to `path`. */
export const abortOf = (page, path) =>
  new Promise((resolve) => {
    page.on('requestfailed', (request) => {
      if (new URL(request.url()).pathname === path) resolve(request.failure().errorText);
    });
  });

/** Returns the function that gives every text which a section's status has had since now. */
export async function recordStatuses(page, section) {
  const seen = await page.evaluateHandle((selector) => {
    const messages = [];
    new MutationObserver((changes) => {
      for (const { addedNodes } of changes) messages.push(addedNodes[0]?.textContent);
    }).observe(document.querySelector(selector), { childList: true });
    return messages;
  }, `${section} .status`);
  return () => seen.jsonValue();
}
