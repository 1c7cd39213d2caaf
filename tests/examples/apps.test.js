import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildExample, cargo, EXAMPLES, serveExample } from '../../examples/host.js';
import { launchBrowser } from '../../scripts/lib/browser.js';

const shows = (page, selector, text) =>
  page.waitForFunction(
    (where, wanted) => document.querySelector(where)?.textContent.includes(wanted),
    {},
    selector,
    text,
  );

async function addPerson(page, name) {
  await page.locator('[name=name]').fill(name);
  await page.locator('[name=knownFor]').fill('Orbits');
  await page.click('#people button');
}

for (const name of EXAMPLES) {
  describe(`The ${name} example`, () => {
    let browser;
    before(async () => {
      await buildExample(name);
      browser = await launchBrowser();
    });
    after(() => browser?.close());

    /** A test with its own server and page, which must throw nothing. */
    function pageTest(title, options, body) {
      test(title, { timeout: 120_000 }, async (context) => {
        const server = await serveExample(name, options);
        context.after(() => server.close());
        const page = await browser.newPage();
        const errors = [];
        page.on('pageerror', (error) => errors.push(error));
        await page.goto(server.origin);
        await page.waitForSelector('h1');
        await body(page, server, context);
        await page.close();
        assert.deepEqual(errors, []);
      });
    }

    pageTest('lists people and adds one', {}, async (page, { origin }) => {
      await shows(page, '#people ul', 'Grace Hopper The A-0 compiler');
      await addPerson(page, 'Katherine <Johnson>');
      await shows(page, '#people li:last-child', 'Katherine <Johnson> Orbits');
      const stored = await (await fetch(`${origin}/api/people/4`)).json();
      assert.deepEqual(stored, { id: 4, name: 'Katherine <Johnson>', knownFor: 'Orbits' });
    });

    pageTest("shows the server's reason for a refusal", {}, async (page) => {
      await addPerson(page, 'Alan Turing');
      await shows(page, '#people [role=alert]', 'Alan Turing is already on the list.');
    });

    pageTest('uploads with a progress bar', {}, async (page, _server, context) => {
      const directory = await mkdtemp(join(tmpdir(), 'far-fetch-upload-'));
      context.after(() => rm(directory, { recursive: true }));
      const path = join(directory, 'zeros.bin');
      await writeFile(path, Buffer.alloc(24e6));

      const values = await page.evaluateHandle(() => {
        const bar = document.querySelector('progress');
        const seen = [];
        new MutationObserver(() => seen.push(bar.value)).observe(bar, { attributes: true });
        return seen;
      });
      await (await page.$('[type=file]')).uploadFile(path);
      await shows(page, '#upload [role=status]', 'Received zeros.bin (24000000 bytes)');
      const percents = await values.jsonValue();
      assert.ok(
        percents.some((percent) => percent > 0 && percent < 100),
        `${percents}`,
      );
      assert.equal(percents.at(-1), 100);
    });

    pageTest('follows the events across reconnections', { tickInterval: 30 }, async (page) => {
      await page.click('#events button');
      // One connection brings five.
      await page.waitForFunction(() =>
        /^tick \d\d+:/.test(document.querySelector('output')?.textContent),
      );
    });

    const streams = [];
    const endless = ({ response }) => {
      streams.push(response);
      response.setHeader('Content-Type', 'text/event-stream').write('retry: 1\ndata: open\n\n');
    };
    const routes = { 'GET /api/events': endless };
    pageTest('closes the stream when its component unmounts', { routes }, async (page) => {
      await page.click('#events button');
      await shows(page, 'output', 'open');
      assert.equal(streams[0].closed, false);
      await Promise.all([once(streams[0], 'close'), page.click('#events button')]);
      await sleep(300);
      assert.equal(streams.length, 1);
    });
  });
}

test('The leptos example renders on a server', () =>
  cargo('leptos', 'test', '--test', 'server_render'));
