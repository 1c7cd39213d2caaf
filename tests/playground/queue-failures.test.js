// What the demos of tus and of a bucket both do, when the server, the link or a file fails.
import assert from 'node:assert/strict';
import { writeFile } from 'node:fs/promises';
import { after, describe, test } from 'node:test';
import { startMinio } from '../../scripts/lib/minio.js';
import { randomFile } from './files.js';
import { reload, usePlayground } from './open.js';
import { BUCKET, FAST, sendPartWay, TUS, visit } from './queues.js';

const open = usePlayground();
const minio = await startMinio();
after(minio.close);

const NO_SERVER = 'The connection failed. Is the server still running?';
const DOWN = 'The connection is down. Trying again…';
const OFFLINE = 'You are offline. It goes on when you are back.';

for (const demo of [TUS, BUCKET]) {
  describe(demo.section, () => {
    async function openDemo(t) {
      const opened = await open(t, { minio, ...FAST });
      return { ...opened, visitor: visit(opened.page, demo) };
    }

    async function openPartWay(t) {
      const opened = await openDemo(t);
      return { ...opened, ...(await sendPartWay(t, opened.page, demo, 'film.bin')) };
    }

    test('says that the server is down, and retries once it has restarted', async (t) => {
      const { visitor, stopServer, restartServer } = await openDemo(t);
      const file = await randomFile(t, 'small.bin', 10);
      await stopServer();
      await visitor.pick(file);
      await visitor.reach('failed');
      assert.deepEqual(await visitor.read(':is(.status, .state)'), [
        `1 failed. ${NO_SERVER}`,
        `Failed. ${NO_SERVER}`,
      ]);
      await restartServer();
      await visitor.press('Retry: small.bin');
      await visitor.assertReceived(file);
    });

    test('outlasts a restart of the server, which has lost the first pieces', async (t) => {
      const { visitor, file, held, release, stopServer, restartServer } = await openPartWay(t);
      await stopServer();
      release();
      await held[0].continue();
      await visitor.waitFor(`.stalled .state::-p-text(${DOWN})`);
      await restartServer();
      await visitor.assertReceived(file);
    });

    test('waits while the browser is offline, and says so', async (t) => {
      const { page, visitor, file, steps, held, release } = await openPartWay(t);
      let failures = 0;
      const outlasted = new Promise((resolve) => {
        // More than a transfer tries before it is under way.
        page.on('requestfailed', () => ++failures > 9 && resolve());
      });
      await page.setOfflineMode(true);
      release();
      await held[0].continue();
      await outlasted;
      assert.deepEqual(await visitor.read(':is(.status, .state)'), [OFFLINE, OFFLINE]);
      await page.setOfflineMode(false);
      await visitor.assertReceived(file);
      assert.ok(!steps.includes('create'), `${steps}`);
    });

    test('says that a file was refused, and retries what is missing', async (t) => {
      const { visitor, file, steps, held, release } = await openPartWay(t);
      await held[0].respond({ status: 401 });
      await visitor.reach('failed');
      assert.deepEqual(await visitor.read('.state'), ['Failed. The server refused this.']);
      release();
      await visitor.press('Retry: film.bin');
      await visitor.assertReceived(file);
      assert.deepEqual(steps, demo.theRest);
    });

    test('asks for a file that has changed on the disk during a pause', async (t) => {
      const { visitor, file, release } = await openPartWay(t);
      await visitor.press('Pause: film.bin');
      await writeFile(file.path, 'Other bytes');
      release();
      await visitor.press('Go on: film.bin');
      await visitor.reach('failed');
      assert.deepEqual(await visitor.read('.state'), [
        'Failed. A file has been changed, moved or deleted since it was picked. Pick it again.',
      ]);
      await visitor.choose('Pick again: film.bin', file);
      await visitor.waitFor('.receipt::-p-text(Received: 11 B)');
    });

    test('shows a file as uploaded though its receipt fails, and asks again', async (t) => {
      const { page, visitor } = await openDemo(t);
      let isFailing = true;
      await page.setRequestInterception(true);
      page.on('request', (request) => {
        void (isFailing && demo.isReceipt(request) ? request.abort() : request.continue());
      });
      const file = await randomFile(t, 'small.bin', 10);
      await visitor.pick(file);
      await visitor.waitFor('.receipt:not(:empty)');
      assert.deepEqual(await visitor.read(':is(.status, li p)'), [
        '1 uploaded.',
        `Uploaded. Its receipt did not load. ${NO_SERVER}`,
      ]);
      isFailing = false;
      await visitor.press('Get receipt: small.bin');
      await visitor.assertReceived(file);
    });

    test('says that a restarted server has forgotten a finished file', async (t) => {
      const { page, visitor, stopServer, restartServer } = await openDemo(t);
      const file = await randomFile(t, 'small.bin', 10);
      await visitor.pick(file);
      await visitor.assertReceived(file);
      await stopServer();
      await restartServer();
      await reload(page);
      await visitor.waitFor('.receipt:not(:empty)');
      assert.deepEqual(await visitor.read('li p'), [
        'Uploaded. The server has forgotten it since, as it does when it restarts.',
      ]);
    });

    test('cancels a file while the server is down', async (t) => {
      const { visitor, stopServer } = await openPartWay(t);
      await stopServer();
      await visitor.press('Cancel: film.bin');
      await visitor.waitForRows(0);
    });
  });
}
