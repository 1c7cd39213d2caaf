// What only the demo of a bucket does.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { randomFile } from './files.js';
import { reload, usePlayground } from './open.js';
import { BUCKET, visit } from './queues.js';

const open = usePlayground();

const shown = (page) =>
  page.$$eval('#bucket :is(.missing, .queue)', (parts) =>
    parts.filter((part) => part.checkVisibility()).map((part) => part.className),
  );

test('says what the demo of a bucket needs, where MinIO is missing', async (t) => {
  const { page } = await open(t);
  assert.deepEqual(await shown(page), ['missing']);
});

for (const [how, fail] of [
  ['gets no answer', (request) => request.abort()],
  ['gets an error', (request) => request.respond({ status: 500 })],
]) {
  test(`says that MinIO is missing only once it knows, if its check ${how}`, async (t) => {
    const { page } = await open(t);
    let isFailing = true;
    await page.setRequestInterception(true);
    page.on('request', (request) => {
      const isCheck = request.url().endsWith('/api/bucket');
      void (isFailing && isCheck ? fail(request) : request.continue());
    });
    await reload(page);
    assert.deepEqual(await shown(page), ['queue']);

    isFailing = false;
    await visit(page, BUCKET).pick(await randomFile(t, 'small.bin', 10));
    await page.waitForSelector('#bucket .missing', { visible: true });
  });
}
