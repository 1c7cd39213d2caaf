import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { fileOf, finish, openQueues, someFiles, statesOf } from './helpers.js';

describe('following a queue', () => {
  test('its values are frozen, and replaced only when they change', async (context) => {
    const queue = (await openQueues(context, 'tus')).queue();
    assert.deepEqual(queue.progress, { loaded: 0, total: 0, percent: 0 });
    await finish(queue, fileOf('a', 100));
    const { items, progress } = queue;
    assert.ok(queue.items === items && queue.progress === progress);
    assert.ok([items, items[0], progress].every(Object.isFrozen));
    queue.add(fileOf('b', 300));
    assert.deepEqual([statesOf(queue), items.length], [['done', 'waiting'], 1]);
    assert.equal(queue.items[0], items[0]);
    assert.deepEqual(queue.progress, { loaded: 100, total: 400, percent: 25 });
    await finish(queue);
  });

  test('a listener hears at once, and of the end before settled() resolves', async (context) => {
    const queue = (await openQueues(context, 'tus')).queue();
    const [{ subscribe }, seen] = [queue, []];
    const unsubscribe = subscribe((items) => seen.push(items));
    assert.deepEqual(seen, [[]]);
    await finish(queue, someFiles(60));
    assert.equal(seen.at(-1), queue.items);
    assert.ok(seen.some((items) => items.some(({ state }) => state === 'sending')));
    unsubscribe();
    queue.clear();
    await queue.settled();
    assert.equal(seen.at(-1).length, 60);
  });

  test('one that throws stops neither the others nor an upload', async (context) => {
    const queue = (await openQueues(context, 'tus')).queue();
    const logged = context.mock.method(console, 'error', () => {});
    let latest;
    queue.subscribe(({ length }) => assert.equal(length, 0));
    queue.subscribe((items) => (latest = items));
    await finish(queue, fileOf('a'));
    assert.equal(latest, queue.items);
    assert.equal(logged.mock.calls[0].arguments[0].name, 'AssertionError');
  });

  test('one may control the queue', async (context) => {
    const site = await openQueues(context, 'tus');
    const [queue, files] = [site.queue(), someFiles(3)];
    queue.subscribe((items) => {
      if (items.some(({ state }) => state !== 'done')) return;
      queue.clear();
      queue.add(files.splice(0, 1));
    });
    await queue.settled();
    assert.deepEqual([queue.items, (await site.stored()).length], [[], 3]);
  });
});
