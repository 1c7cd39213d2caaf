// What only the demo of tus does.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import { recordStatuses, reload, usePlayground } from './open.js';
import { FAST, sendPartWay, TUS, visit } from './queues.js';

const open = usePlayground();

const canCut = (page) => page.$eval('.cut', (button) => button.ariaDisabled === 'false');

test('shows one press of Cut as an outage, and finishes the file after it', async (t) => {
  const { page } = await open(t, FAST);
  assert.equal(await canCut(page), false);
  const { visitor, file, steps, held, release } = await sendPartWay(t, page, TUS);
  assert.equal(await canCut(page), true);
  const statuses = await recordStatuses(page, '#resumable');
  await Promise.all([
    page.waitForResponse((response) => response.url().includes('/api/cut/')),
    visitor.press('Cut the connection'),
  ]);
  release();
  await held[0].continue();
  await visitor.assertReceived(file);
  assert.deepEqual(await statuses(), [
    'The connection is down. Trying again…',
    'Uploading…',
    '1 uploaded.',
  ]);
  assert.ok((await visitor.read('.failure .outcome')).includes('network'));
  assert.deepEqual(steps, TUS.theRest);
  assert.equal(await canCut(page), false);
});

test('goes on with the sample after a reload in mid-request', async (t) => {
  const { page } = await open(t, { bytesPerSecond: 4e7 });
  const visitor = visit(page, TUS);
  let creations = 0;
  page.on('request', (request) => TUS.stepOf(request) === 'create' && creations++);
  await visitor.press('Send a sample');
  await visitor.waitFor('li progress:not([value="0"])');
  await reload(page);
  await visitor.press('Go on: sample.bin');

  const megabyte = Uint8Array.from({ length: 1e6 }, (_, index) => index % 251);
  const hash = createHash('sha256');
  for (let count = 0; count < 120; count++) hash.update(megabyte);
  await visitor.assertReceived({ name: 'sample.bin', sha256: hash.digest('hex') });
  assert.equal(creations, 1);

  // The timeline has dropped its first rows, and its axis starts at the first that is left.
  await page.evaluate(() => document.getAnimations().forEach((animation) => animation.finish()));
  const margin = await page.$eval('#resumable .bar', (bar) => getComputedStyle(bar).marginLeft);
  assert.equal(margin, '0px');
});
