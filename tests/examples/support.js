// Drives an example in Chromium.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { buildExample, serveExample } from '../../examples/host.js';
import { launchBrowser } from '../../scripts/lib/browser.js';

const PATIENCE = 120_000;

/** What is there once an app handles events. */
const READY = { yew: 'h1', leptos: '[data-hydrated]' };

export const shows = (page, selector, text) =>
  page.waitForFunction(
    (where, wanted) => document.querySelector(where)?.textContent.includes(wanted),
    {},
    selector,
    text,
  );

/** Gives `input` a new file of random bytes, and returns them. */
export async function pickFile(context, input, name, size) {
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-upload-'));
  context.after(() => rm(directory, { recursive: true }));
  const bytes = randomBytes(size);
  await writeFile(join(directory, name), bytes);
  await input.uploadFile(join(directory, name));
  return bytes;
}

/**
 * Builds an example for the enclosing suite, and returns a `test` whose body gets a server of its
 * own and `visit`, which opens the app for a new visitor. No page may throw.
 */
export function exampleTests(name) {
  let browser;
  before(async () => {
    await buildExample(name);
    browser = await launchBrowser();
  });
  after(() => browser?.close());

  return (title, options, body) =>
    test(title, { timeout: 2 * PATIENCE }, async (context) => {
      const { origin, close } = await serveExample(name, options);
      context.after(close);
      const errors = [];

      async function visit() {
        const profile = await browser.createBrowserContext();
        context.after(() => profile.close());
        const page = await profile.newPage();
        const requests = [];
        page.setDefaultTimeout(PATIENCE);
        page.on('pageerror', (error) => errors.push(error));
        page.on('request', (request) => requests.push(request));
        async function load() {
          const html = await (await page.goto(origin)).text();
          await page.waitForSelector(READY[name]);
          return html;
        }
        return { page, profile, requests, load, html: await load() };
      }

      await body({ visit, origin, context });
      assert.deepEqual(errors, []);
    });
}
