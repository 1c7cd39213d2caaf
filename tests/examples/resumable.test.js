import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { describe } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { exampleTests, pickFile, shows } from './support.js';

describe('The resumable upload of the yew example', () => {
  const test = exampleTests('yew');

  test('finishes after a cut and a pause', { outage: 0 }, async ({ visit, origin, context }) => {
    const { page, requests } = await visit();
    // The page presses Pause itself, so that no delay in this process lets the upload end first.
    await page.evaluate(() => {
      const bar = document.querySelector('#resumable progress');
      const observer = new MutationObserver(() => {
        if (bar.value < 30) return;
        observer.disconnect();
        document.querySelector('#resumable button').click();
      });
      observer.observe(bar, { attributes: true });
    });
    const bytes = await pickFile(context, await page.$('#resumable input'), 'größe.bin', 60e6);
    await shows(page, '#resumable button', 'Continue');
    await sleep(300);

    const sentBefore = requests.length;
    const [patch] = await Promise.all([
      page.waitForRequest((request) => request.method() === 'PATCH'),
      page.click('#resumable button'),
    ]);
    await fetch(patch.url().replace('/tus/', '/cut/'), { method: 'POST' });

    await shows(page, '#resumable [role=status]', 'Stored at');
    const status = await page.$eval('#resumable [role=status]', (line) => line.textContent);
    const stored = await (await fetch(new URL(status.split(' ').at(-1), origin))).json();
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    assert.deepEqual(stored, { name: 'größe.bin', size: bytes.length, sha256 });
    const methods = requests.slice(sentBefore).map((request) => request.method());
    assert.ok(methods[0] === 'HEAD' && !methods.includes('POST'), `${methods}`);
    assert.ok(methods.lastIndexOf('HEAD') > 0, 'Nothing was cut.');
  });
});
