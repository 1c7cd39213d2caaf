import assert from 'node:assert/strict';
import { mkdtemp, rm, utimes, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { describeInBrowsers, script } from './site.js';

const folder = await mkdtemp(join(tmpdir(), 'far-fetch-picked-'));
after(() => rm(folder, { recursive: true }));

const HARMS = {
  deleted: (path) => rm(path),
  shortened: (path) => writeFile(path, 'abc').then(() => utimes(path, 1, 1)),
};
const CREATED = { status: 201, headers: { Location: '#upload' } };

async function pick(tab, text) {
  const path = join(await mkdtemp(join(folder, 'pick-')), 'notes.txt');
  await writeFile(path, text);
  await tab.evaluate(() => (document.body.innerHTML = '<input type="file">'));
  await (await tab.$('input')).uploadFile(path);
  return path;
}

// Runs in the page.
async function send(way, url) {
  const [file] = document.querySelector('input').files;
  let retries = 0;
  const ff = new FarFetch({ retry: { delay: 0, onRetry: () => retries++ } });
  const calls = {
    upload: () => ff.upload(url, file, { onUploadURL: globalThis.onCreated }),
    body: () => ff.put(url, { data: file }),
    form: () => ff.put(url, { files: file }),
    'form with progress': () => ff.put(url, { files: file, onUploadProgress() {} }),
  };
  const { kind = null, error } = await calls[way]().safe();
  return { kind, retries, isNamed: `${error}`.includes('"notes.txt" cannot be read') };
}

const REFUSED = { kind: 'usage', retries: 0, isNamed: true };

describeInBrowsers('a picked file', (openTab) => {
  for (const [harm, inflict] of Object.entries(HARMS)) {
    test(`that was ${harm} fails by name however it is sent, and is not retried`, async () => {
      const tab = await openTab();
      for (const way of ['upload', 'body', 'form', 'form with progress']) {
        const { path, log } = await script({ ...CREATED, hold: 'headers' });
        const picked = await pick(tab, '0123456789');
        // Chromium may look at a picked file only later, and then take the shortened one for it.
        if (harm === 'shortened') await tab.$eval('input', ({ files }) => files[0].size);
        await inflict(picked);
        assert.deepEqual(await tab.evaluate(send, way, path), REFUSED, way);
        if (way === 'upload') assert.deepEqual(await log(), []);
      }
    });

    test(`that is ${harm} during its upload fails in the same way`, async () => {
      const tab = await openTab();
      const picked = await pick(tab, '0123456789');
      await tab.exposeFunction('onCreated', () => inflict(picked));
      const { path } = await script(CREATED, { hold: 'headers' });
      assert.deepEqual(await tab.evaluate(send, 'upload', path), REFUSED);
    });
  }

  test('that is empty is sent', async () => {
    const tab = await openTab();
    await pick(tab, '');
    for (const way of ['upload', 'body', 'form']) {
      assert.equal((await tab.evaluate(send, way, (await script(CREATED)).path)).kind, null, way);
    }
  });
});
