import assert from 'node:assert/strict';
import { test } from 'node:test';
import { UploadQueue } from 'far-fetch-wasm/uploads';
import { MemoryStorage, finish } from './helpers.js';

// A server would only add time. benches/queue has one.
const client = { upload: async () => ({}) };

async function costOf(count, work) {
  const [records, cost] = [new MemoryStorage(), { reads: 0, writes: 0, characters: 0 }];
  const storage = {
    getItem: (key) => (cost.reads++, records.getItem(key)),
    removeItem: (key) => (cost.writes++, records.removeItem(key)),
    setItem(key, value) {
      cost.writes++;
      cost.characters += key.length + value.length;
      records.setItem(key, value);
    },
  };
  const files = Array.from({ length: count }, (_, index) => new File([`${index}`], `${index}`));
  await work(() => new UploadQueue(client, '/tus', { storage }), files);
  assert.equal(records.size, 0);
  return cost;
}

for (const [title, work] of Object.entries({
  async 'added, reloaded, added again and cleared'(open, files) {
    await finish(open(), files);
    const queue = open();
    await finish(queue, files);
    assert.equal(queue.items.length, files.length);
    queue.clear();
  },
  async 'added and cancelled one by one'(open, files) {
    const queue = open();
    for (const file of files) queue.add(file);
    await Promise.all(queue.items.map(({ id }) => queue.cancel(id)));
  },
  async 'each cleared before the next'(open, files) {
    const queue = open();
    for (const file of files) await finish(queue, file).then(() => queue.clear());
  },
})) {
  test(`ten times the files cost the storage ten times as much: ${title}`, async () => {
    const [few, many] = [await costOf(1000, work), await costOf(10_000, work)];
    for (const name in few)
      assert.ok(many[name] < 10.5 * few[name], `${name}: ${few[name]}, ${many[name]}`);
  });
}
