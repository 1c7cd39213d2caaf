import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { EXAMPLES } from '../../examples/host.js';
import { exampleTests, pickFile, shows } from './support.js';

async function addPerson(page, name) {
  await page.locator('[name=name]').fill(name);
  await page.locator('[name=knownFor]').fill('Orbits');
  await page.click('#people button');
}

for (const name of EXAMPLES) {
  describe(`The ${name} example`, () => {
    const test = exampleTests(name);

    test('lists people and adds one', {}, async ({ visit, origin }) => {
      const { page } = await visit();
      await shows(page, '#people ul', 'Grace Hopper The A-0 compiler');
      await addPerson(page, 'Katherine <Johnson>');
      await shows(page, '#people li:last-child', 'Katherine <Johnson> Orbits');
      const stored = await (await fetch(`${origin}/api/people/4`)).json();
      assert.deepEqual(stored, { id: 4, name: 'Katherine <Johnson>', knownFor: 'Orbits' });
    });

    test("shows the server's reason for a refusal", {}, async ({ visit }) => {
      const { page } = await visit();
      await addPerson(page, 'Alan Turing');
      await shows(page, '#people [role=alert]', 'Alan Turing is already on the list.');
    });

    test('uploads with a progress bar', {}, async ({ visit, context }) => {
      const { page } = await visit();
      const values = await page.evaluateHandle(() => {
        const bar = document.querySelector('#upload progress');
        const seen = [];
        new MutationObserver(() => seen.push(bar.value)).observe(bar, { attributes: true });
        return seen;
      });
      await pickFile(context, await page.$('#upload input'), 'noise.bin', 24e6);
      await shows(page, '#upload [role=status]', 'Received noise.bin (24000000 bytes)');
      const percents = await values.jsonValue();
      assert.ok(
        percents.some((percent) => percent > 0 && percent < 100),
        `${percents}`,
      );
      assert.equal(percents.at(-1), 100);
    });

    test('follows the events across reconnections', { tickInterval: 30 }, async ({ visit }) => {
      const { page } = await visit();
      await page.click('#events button');
      // One connection brings five.
      await page.waitForFunction(() =>
        /^tick \d\d+:/.test(document.querySelector('#events output')?.textContent),
      );
    });

    const streams = [];
    const endless = ({ response }) => {
      streams.push(response);
      response.setHeader('Content-Type', 'text/event-stream').write('retry: 1\ndata: open\n\n');
    };
    const routes = { 'GET /api/events': endless };
    test('closes the stream when its component unmounts', { routes }, async ({ visit }) => {
      const { page } = await visit();
      await page.click('#events button');
      await shows(page, '#events output', 'open');
      assert.equal(streams[0].closed, false);
      await Promise.all([once(streams[0], 'close'), page.click('#events button')]);
      await sleep(300);
      assert.equal(streams.length, 1);
    });
  });
}
