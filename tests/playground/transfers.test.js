import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { randomFile, temporaryFolder } from './files.js';
import { abortOf, submit, texts, usePlayground } from './open.js';

const open = usePlayground();
const percent = (page, section) => page.$eval(`${section} progress`, (bar) => bar.value);

test('uploads files from the disk intact', async (t) => {
  const { page } = await open(t);
  const folder = await temporaryFolder(t);
  const contents = { 'photo é.bin': randomBytes(3e6), 'a&amp;b.txt': 'Hello' };
  const paths = Object.keys(contents).map((name) => join(folder, name));
  await Promise.all(Object.values(contents).map((bytes, index) => writeFile(paths[index], bytes)));

  await (await page.$('[type=file]')).uploadFile(...paths);
  await page.locator('[name=album]').fill('<i>Köln</i>');
  assert.equal(
    await submit(page, '#upload'),
    'done: The server got 2 files for the album “<i>Köln</i>”.',
  );
  assert.deepEqual(await texts(page, '.received strong'), Object.keys(contents));
  assert.deepEqual(
    await page.$$eval('.received span', (spans) => spans.map((span) => span.title)),
    Object.values(contents).map((bytes) => createHash('sha256').update(bytes).digest('hex')),
  );
  assert.equal(await percent(page, '#upload'), 100);
});

test('lists each file by the name that it has on the disk', async (t) => {
  const { page } = await open(t);
  const names = ['say "hi".txt', '100%22.txt', '50%.txt', 'a\\b.txt', 'end\\', 'two\nlines.txt'];
  const files = await Promise.all(names.map((name) => randomFile(t, name, 10)));
  await (await page.$('[type=file]')).uploadFile(...files.map(({ path }) => path));
  await page.$eval('[name=album]', (input) => (input.value = ''));
  assert.equal(await submit(page, '#upload'), 'done: The server got 6 files.');
  assert.deepEqual(await texts(page, '.received strong'), names);
});

test('rounds a size before it chooses the unit', async (t) => {
  const { page } = await open(t);
  const { path } = await randomFile(t, 'nearly.bin', 999_999);
  await (await page.$('[type=file]')).uploadFile(path);
  await submit(page, '#upload');
  assert.match((await texts(page, '.received span'))[0], /^1\.0 MB,/);

  const sizes = await page.evaluate(async () => {
    const { formatSize } = await import('/lib/transfer.js');
    return [0, 999, 1000, 999_949, 999_951, 999_999_999, 4.5e9].map(formatSize);
  });
  assert.deepEqual(sizes, ['0 B', '999 B', '1.0 kB', '999.9 kB', '1.0 MB', '1.0 GB', '4.5 GB']);
});

test('downloads to the end of the bar', async (t) => {
  const { page } = await open(t);
  await page.select('[name=megabytes]', '4');
  assert.equal(await submit(page, '#download'), 'done: Got a Blob of 4.0 MB.');
  assert.equal(await percent(page, '#download'), 100);
});

for (const [section, path] of [
  ['#upload', '/api/uploads'],
  ['#download', '/api/download'],
]) {
  test(`cancels ${path} part of the way, twice`, { timeout: 60_000 }, async (t) => {
    // At this pace the transfer would take five minutes.
    const { page } = await open(t, { bytesPerSecond: 1e5 });
    for (let round = 0; round < 2; round++) {
      const aborted = abortOf(page, path);
      await page.click(`${section} [type=submit]`);
      await page.waitForSelector(`${section} progress:not([value="0"])`);
      assert.match(await submit(page, section, '.cancel'), /^cancelled/);
      assert.equal(await aborted, 'net::ERR_ABORTED');
      assert.ok((await percent(page, section)) < 100);
    }
  });
}
