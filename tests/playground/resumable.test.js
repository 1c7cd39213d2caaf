import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { outcome, submit, texts, usePlayground } from './open.js';

const open = usePlayground();

const DONE = 'done: The server has the whole file.';

/** A playground with a file of the disk picked, and a count of the uploads that it creates. */
async function openWithFile(t) {
  const { page, origin } = await open(t);
  const folder = await mkdtemp(join(tmpdir(), 'far-fetch-upload-'));
  t.after(() => rm(folder, { recursive: true }));
  const bytes = randomBytes(48e6);
  const path = join(folder, '<b>film é.bin');
  await writeFile(path, bytes);
  let created = 0;
  page.on('request', (request) => (created += request.url() === `${origin}/api/tus`));

  return {
    page,
    async start() {
      await (await page.$('#resumable [type=file]')).uploadFile(path);
      await page.click('#resumable [type=submit]');
    },
    async assertFinished() {
      assert.equal(await outcome(page, '#resumable'), DONE);
      assert.deepEqual(await texts(page, '#resumable .received strong'), ['<b>film é.bin']);
      const sha256 = await page.$eval('#resumable .received span', (span) => span.title);
      assert.equal(sha256, createHash('sha256').update(bytes).digest('hex'));
      assert.equal(created, 1);
    },
  };
}

const underWay = (page) => page.waitForSelector('#resumable progress:not([value="0"])');

test('finishes a file through a cut, a pause and a reload', async (t) => {
  const { page, start, assertFinished } = await openWithFile(t);
  await start();
  await underWay(page);
  // A click between two chunks cuts nothing.
  while (!(await page.$('#resumable .timeline .failure'))) {
    assert.deepEqual(await texts(page, '#resumable .status'), ['Uploading…']);
    await page.click('#resumable .cut');
    await sleep(50);
  }
  assert.match(await submit(page, '#resumable', '.cancel'), /^cancelled: Paused/);

  await page.reload();
  const notice = await page.waitForSelector('#resumable .status:not(:empty)');
  assert.match(await notice.evaluate((status) => status.textContent), /film é.bin” is unfinished/);
  await start();
  await assertFinished();
});

test('waits while the browser is offline', async (t) => {
  const { page, start, assertFinished } = await openWithFile(t);
  await start();
  await underWay(page);
  await page.setOfflineMode(true);
  await page.waitForSelector('#resumable .timeline .failure');
  // Longer than all the retries would take.
  await sleep(3000);
  await page.setOfflineMode(false);
  await assertFinished();
});

test('goes on with the sample after a reload in mid-request', async (t) => {
  const { page } = await open(t, { bytesPerSecond: 4e7 });
  await page.click('#resumable [type=submit]');
  await underWay(page);
  const [uploadURL] = await page.evaluate(() => Object.values(sessionStorage));
  await page.reload();
  await page.waitForSelector('#resumable .status:not(:empty)');
  assert.equal(await submit(page, '#resumable'), DONE);

  const megabyte = Uint8Array.from({ length: 1e6 }, (_, index) => index % 251);
  const hash = createHash('sha256');
  for (let count = 0; count < 120; count++) hash.update(megabyte);
  const expected = { name: 'sample.bin', size: 120e6, sha256: hash.digest('hex') };
  assert.deepEqual(await (await fetch(uploadURL)).json(), expected);
});
