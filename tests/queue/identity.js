import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  PIECE,
  assertStored,
  bytesOf,
  fileOf,
  finish,
  openQueues,
  pauseHalfWay,
  statesOf,
} from './helpers.js';
import { TARGETS } from './site.js';

/** It has the name, the size and the date of `fileOf(name, size)`, and all its bytes but one. */
function twinOf(name, size) {
  const bytes = bytesOf(size, 0);
  bytes[Math.floor(size * 0.7)] ^= 1;
  return new File([bytes], name, { lastModified: 0 });
}

for (const kind of Object.keys(TARGETS)) {
  describe(`which file is which, ${kind}`, { concurrency: true }, () => {
    test('a finished file is not sent again, whatever its date, now or after a reload', async (context) => {
      const site = await openQueues(context, kind);
      const [queue, file] = [site.queue(), fileOf('a')];
      queue.subscribe(({ length }) => assert.ok(length < 2));
      await finish(queue, [file, file]);
      const { items } = queue;
      site.requests.length = 0;
      await finish(queue, file);
      const reloaded = site.queue();
      await finish(reloaded, new File([file], 'a'));
      assert.deepEqual([queue.items, reloaded.items, site.requests], [items, items, []]);
      await assertStored(site, [file]);
    });

    test('a file continues its item, paused or after a reload', async (context) => {
      for (const reloads of [false, true]) {
        const site = await openQueues(context, kind);
        let queue = site.queue();
        const file = await pauseHalfWay(site, queue);
        const [paused] = queue.items;
        if (reloads) {
          queue = site.queue();
          queue.resume();
          assert.deepEqual(queue.items, [{ ...paused, state: 'needs-file' }]);
        }
        await finish(queue, file);
        assert.deepEqual(
          queue.items.map(({ id }) => id),
          [paused.id],
        );
        assert.equal(site.bytesSent(), file.size - PIECE);
        await assertStored(site, [file]);
      }
    });

    test('a file that differs by one byte is never taken for a finished one', async (context) => {
      const site = await openQueues(context, kind);
      const files = [fileOf('a', PIECE), twinOf('a', PIECE), fileOf('a', PIECE, 1)];
      await finish(site.queue(), files.slice(0, 2));
      await finish(site.queue(), files[2]);
      await assertStored(site, files);
    });

    test('nor for one that waits for its file', async (context) => {
      const site = await openQueues(context, kind);
      const file = await pauseHalfWay(site, site.queue());
      const [queue, twin] = [site.queue(), twinOf(file.name, file.size)];
      queue.add(twin);
      await queue.settled();
      assert.deepEqual(statesOf(queue), ['needs-file', 'done']);
      await finish(queue, file);
      assert.equal(site.bytesSent(), 2 * file.size - PIECE);
      await assertStored(site, [file, twin]);
    });

    test('the same bytes under another path, metadata or name are another upload', async (context) => {
      const site = await openQueues(context, kind);
      const [queue, file] = [site.queue(), fileOf('a')];
      queue.add([file, fileOf('b')]);
      queue.add(file, { metadata: { album: 'Trip', year: 1 } });
      queue.add(file, { metadata: { year: 1, album: 'Trip' } });
      await finish(queue);
      const other = site.queue({ name: 'grace' });
      assert.deepEqual(other.items, []);
      await finish(other, file);
      await assertStored(site, Array(4).fill(file));
    });

    test('a file that was stored before it had been read finds its item', async (context) => {
      const site = await openQueues(context, kind);
      const file = fileOf('a');
      const slice = () => ({ arrayBuffer: () => new Promise(() => {}) });
      site.queue().add(Object.assign(fileOf('a'), { slice }));
      const queue = site.queue();
      assert.deepEqual(statesOf(queue), ['needs-file']);
      await finish(queue, file);
      assert.equal(queue.items.length, 1);
    });
  });
}

test('queues with no name are kept apart by the whole of their URLs', async (context) => {
  const site = await openQueues(context, 'tus');
  const file = fileOf('a');
  for (const album of [1, 2, 1]) await finish(site.queue({}, `/tus?album=${album}`), file);
  await assertStored(site, [file, file]);
});
