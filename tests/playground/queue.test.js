// What the demos of tus and of a bucket both do, while the server is well.
import assert from 'node:assert/strict';
import { mkdir, rename, stat, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { after, describe, test } from 'node:test';
import { startMinio } from '../../scripts/lib/minio.js';
import { randomFile, temporaryFolder } from './files.js';
import { blockStorage, recordStatuses, reload, usePlayground } from './open.js';
import { BUCKET, FAST, FILE_SIZE, sendPartWay, TUS, visit, watchSteps } from './queues.js';

const open = usePlayground();
const minio = await startMinio();
after(minio.close);

const focused = (page) =>
  page.evaluate(() => {
    const { ariaLabel, localName, firstChild } = document.activeElement;
    return ariaLabel ?? `${localName} ${firstChild.textContent}`;
  });

async function randomFolder(t, sizes) {
  const parent = await temporaryFolder(t);
  const files = [];
  for (const [name, size] of Object.entries(sizes)) {
    const file = await randomFile(t, 'file', size);
    await mkdir(dirname(join(parent, name)), { recursive: true });
    await rename(file.path, join(parent, name));
    files.push({ name, sha256: file.sha256 });
  }
  return { path: join(parent, 'trip'), files };
}

for (const demo of [TUS, BUCKET]) {
  describe(demo.section, () => {
    async function openDemo(t, pace = FAST) {
      const { page } = await open(t, { minio, ...pace });
      return { page, visitor: visit(page, demo) };
    }

    async function openPartWay(t, name) {
      const { page } = await openDemo(t);
      return { page, ...(await sendPartWay(t, page, demo, name)) };
    }

    test('sends the samples, each once', async (t) => {
      const { page, visitor } = await openDemo(t);
      await page.$eval(`${demo.section} .pick-samples`, (it) => [it.click(), it.click()]);
      const sizes = Object.values(demo.samples);
      await visitor.waitForRows(sizes.length, ':has(.receipt[title])');
      assert.deepEqual(await visitor.read('li strong'), Object.keys(demo.samples));
      const receipts = await visitor.read('.receipt');
      assert.deepEqual(
        receipts.map((text) => /^Received: (\S+ MB), SHA/.exec(text)?.[1]),
        sizes,
      );
    });

    test('sends a file that is dropped on it, and leaves out a folder', async (t) => {
      const { page, visitor } = await openDemo(t);
      const file = await randomFile(t, 'dropped.bin', 1000);
      const button = await visitor.waitFor('.pick-files');
      await button.scrollIntoView();
      const point = await button.clickablePoint();
      const data = { items: [], files: [dirname(file.path), file.path], dragOperationsMask: 1 };
      for (const step of ['dragEnter', 'dragOver', 'drop']) await page.mouse[step](point, data);
      await visitor.assertReceived(file);
    });

    test('says that a file is paused, and goes on with what is missing', async (t) => {
      const { page, visitor, file, steps, release } = await openPartWay(t);
      const statuses = await recordStatuses(page, demo.section);
      assert.deepEqual(await visitor.read('.state'), ['Uploading…']);
      await visitor.press('Pause all');
      await visitor.reach('paused');
      assert.deepEqual(await visitor.read('li :is(.amount, .state)'), [
        demo.storedAmount,
        'Paused.',
      ]);
      release();
      await visitor.press('Go on with all');
      await visitor.assertReceived(file);
      assert.deepEqual(steps, demo.theRest);
      assert.deepEqual(await statuses(), ['1 paused.', 'Uploading…', '1 uploaded.']);
    });

    test('does not count bytes on their way in a paused row', async (t) => {
      // At this pace no piece is stored within a minute.
      const { visitor } = await openDemo(t, { bytesPerSecond: 1e5 });
      await visitor.pick(await randomFile(t, 'film.bin', FILE_SIZE));
      await visitor.waitFor('li progress:not([value="0"])');
      await visitor.press('Pause: film.bin');
      await visitor.reach('paused');
      assert.deepEqual(await visitor.read('.amount'), Array(2).fill('0 B of 20.0 MB'));
    });

    test('goes on with a paused file that is picked again', async (t) => {
      const { visitor, file, steps, release } = await openPartWay(t);
      await visitor.press('Pause all');
      await visitor.reach('paused');
      release();
      await visitor.pick(file);
      await visitor.assertReceived(file);
      assert.deepEqual(steps, demo.theRest);
    });

    test('says that it is checking a file that is picked again, until it has read it', async (t) => {
      const { page, visitor, file } = await openPartWay(t, 'film.bin');
      await visitor.press('Pause: film.bin');
      await page.evaluate(() => {
        const { arrayBuffer } = Blob.prototype;
        const isAllowed = new Promise((resolve) => (window.allowReading = resolve));
        Blob.prototype.arrayBuffer = function () {
          return isAllowed.then(() => arrayBuffer.call(this));
        };
      });
      await visitor.pick(file);
      await visitor.waitFor('.notice::-p-text(Checking whether)');
      await page.evaluate(() => window.allowReading());
      await visitor.reach('sending');
      assert.deepEqual(await visitor.read('.notice'), ['']);
    });

    for (const name of ['film.bin', Object.keys(demo.samples)[0]]) {
      test(`asks for the visitor's own ${name} after a reload, and goes on`, async (t) => {
        const { page, visitor, file, steps, release } = await openPartWay(t, name);
        await reload(page);
        release();
        assert.deepEqual(await visitor.read('li :is(strong, .amount, .state)'), [
          name,
          demo.storedAmount,
          'Unfinished. Pick the same file again to go on.',
        ]);
        await visitor.choose(`Pick again: ${name}`, file);
        await visitor.assertReceived(file);
        assert.deepEqual(steps, demo.theRest);
      });
    }

    test('goes on with a sample after a reload, and asks for no file', async (t) => {
      const { page, visitor } = await openDemo(t);
      const { steps, isHeld, release } = await watchSteps(page, demo);
      const [name] = Object.keys(demo.samples);
      await page.click(`${demo.section} .pick-samples`);
      await isHeld;
      await reload(page);
      release();
      steps.length = 0;
      await visitor.press(`Go on: ${name}`);
      await visitor.waitFor('li:first-child .receipt[title]');
      assert.deepEqual(await visitor.read('li strong'), Object.keys(demo.samples));
      assert.ok(!steps.includes('create'), `${steps}`);
    });

    test('starts anew for another file of one name, size and date, and keeps the first', async (t) => {
      const { page, visitor, file, steps, release } = await openPartWay(t, 'film.bin');
      await reload(page);
      release();
      const other = await randomFile(t, file.name, FILE_SIZE);
      const { atime, mtime } = await stat(file.path);
      await utimes(other.path, atime, mtime);
      await visitor.choose('Pick again: film.bin', other);
      await visitor.waitFor(`.receipt[title="${other.sha256}"]`);
      assert.deepEqual(await visitor.read('.status'), ['1 unfinished, 1 uploaded.']);

      steps.length = 0;
      await visitor.choose('Pick again: film.bin', file);
      await visitor.assertReceived(file, other);
      assert.deepEqual(steps, demo.theRest);
    });

    for (const [when, prepare] of [
      ['on its way', () => {}],
      ['after a reload', reload],
    ]) {
      test(`cancels a file ${when}, and deletes it from the server`, async (t) => {
        const { page, visitor } = await openPartWay(t, 'film.bin');
        await prepare(page);
        const [deletion] = await Promise.all([
          page.waitForResponse((response) => response.request().method() === 'DELETE'),
          visitor.press('Cancel: film.bin'),
        ]);
        assert.equal(deletion.status(), 204);
        assert.deepEqual(await visitor.read(':is(.status, .uploads li)'), ['The list is empty.']);
        await reload(page);
        assert.deepEqual(await visitor.read('.uploads li'), []);
      });
    }

    test('says which files wait, and cancels all but the finished one', async (t) => {
      const { page, visitor } = await openDemo(t);
      const small = await randomFile(t, 'small.bin', 10);
      await visitor.pick(small);
      await visitor.assertReceived(small);
      await watchSteps(page, demo);
      const statuses = await recordStatuses(page, demo.section);
      const names = ['a', 'b', 'c', 'd'];
      await visitor.pick(...(await Promise.all(names.map((it) => randomFile(t, it, FILE_SIZE)))));
      await visitor.waitFor('.counts::-p-text("3 uploading, 1 waiting, 1 uploaded")');
      assert.deepEqual(await visitor.read('[data-state=waiting] .state'), ['Waiting to start.']);
      await visitor.press('Cancel all');
      await visitor.waitForRows(1);
      await visitor.assertReceived(small);
      assert.deepEqual(await statuses(), ['Uploading…', '1 uploaded.']);
    });

    test('takes a folder, and after a reload sends only what is unfinished in it', async (t) => {
      const { page, visitor } = await openDemo(t);
      const sizes = { 'trip/a.bin': 10, 'trip/day 2/a.bin': FILE_SIZE, 'trip/empty': 0 };
      const folder = await randomFolder(t, sizes);
      const { isHeld, release } = await watchSteps(page, demo);
      await visitor.choose('Choose a folder', folder);
      await Promise.all([isHeld, visitor.waitForRows(2, ':has(.receipt[title])')]);
      await reload(page);
      release();
      assert.deepEqual(await visitor.read('[data-state=needs-file] .state'), [
        'Unfinished. Pick the same folder again to go on.',
      ]);
      await visitor.choose('Pick again: trip/day 2/a.bin', folder);
      await visitor.assertReceived(...folder.files);
    });

    test('keeps a finished file through a reload, and says how to send it again', async (t) => {
      const { page, visitor } = await openDemo(t);
      const file = await randomFile(t, 'small.bin', 10);
      await visitor.pick(file);
      await visitor.assertReceived(file);
      await reload(page);
      await visitor.assertReceived(file);

      await visitor.pick(file);
      await visitor.waitFor('.notice::-p-text(Clear finished)');
      await visitor.press('Clear finished');
      await visitor.waitForRows(0);
      assert.deepEqual(await visitor.read('.notice'), ['']);
      await visitor.pick(file);
      await visitor.assertReceived(file);
    });

    test('uploads, pauses and goes on where storage is blocked', async (t) => {
      const { page } = await openDemo(t);
      const isWarned = () => page.$eval(`${demo.section} .no-storage`, (p) => p.checkVisibility());
      assert.equal(await isWarned(), false);
      await blockStorage(page);
      assert.equal(await isWarned(), true);
      const { visitor, file, steps, release } = await sendPartWay(t, page, demo, 'film.bin');
      await visitor.press('Pause: film.bin');
      release();
      await visitor.press('Go on: film.bin');
      await visitor.assertReceived(file);
      assert.deepEqual(steps, demo.theRest);
    });

    test('keeps the focus in the list as rows change, finish and leave', async (t) => {
      const { page, visitor, release } = await openPartWay(t, 'film.bin');
      await visitor.pick(await randomFile(t, 'other.bin', FILE_SIZE));
      await visitor.waitForRows(2);
      const press = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
        return focused(page);
      };
      await page.focus(`${demo.section} .clear-all`);
      assert.equal(await press('Tab'), 'Pause: film.bin');
      await press('Enter');
      await visitor.reach('paused');
      assert.equal(await focused(page), 'Go on: film.bin');

      assert.equal(await press('Tab', 'Tab', 'Tab'), 'Cancel: other.bin');
      await press('Space');
      await visitor.waitForRows(1);
      assert.equal(await focused(page), 'li film.bin');
      release();
      await press('Tab', 'Enter');
      await visitor.reach('done');
      assert.equal(await focused(page), 'li film.bin');
    });

    test('fits a narrow phone with a long name, which stays text', async (t) => {
      const name = `<img src=x>${'W'.repeat(200)}`;
      const { page, visitor } = await openPartWay(t, name);
      await page.setViewport({ width: 320, height: 640 });
      assert.deepEqual(await visitor.read('li strong'), [name]);
      const overflowing = await page.$$eval('html, .demo, .uploads', (boxes) =>
        boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.className),
      );
      assert.deepEqual(overflowing, []);
    });
  });
}
