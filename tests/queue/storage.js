import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { until } from '../js/helpers/async.js';
import {
  MemoryStorage,
  PIECE,
  assertStored,
  fileOf,
  finish,
  openQueues,
  pauseHalfWay,
  someFiles,
  statesOf,
} from './helpers.js';
import { TARGETS } from './site.js';

const refuse = () => {
  throw new DOMException('No', 'QuotaExceededError');
};

/** Each gives what becomes of a stored text. */
const DAMAGES = [
  () => '',
  () => 'null',
  () => '[1]',
  (text) => text.slice(0, -2),
  (text) => text.replace('"version":1', '"version":2'),
  (text) => text.replace(/"(key|uploadId|uploadURL|path|digest)":"[^"]*"/g, '"$1":{}'),
  (text) => text.replace(/"(key|uploadId|uploadURL)":"[^"]*"/g, '"$1":"junk"'),
  (text) => text.replace(/:\d{3,}/g, ':1e15'),
  (text) => text.replace(/:\d{3,}/g, ':-1'),
];

for (const kind of Object.keys(TARGETS)) {
  describe(`what a queue stores, ${kind}`, { concurrency: true }, () => {
    test('has a version, and no signature, token or metadata', async (context) => {
      const site = await openQueues(context, kind);
      const written = [];
      site.storage.setItem = (key, value) =>
        written.push([key, value]) && site.storage.set(key, value);
      site.addressQuery = '?signature=secret';
      const options = { auth: { bearer: 'secret' }, metadata: { pass: 'secret' } };
      const target = kind === 'tus' ? '/tus?token=secret' : { sign: '/sign?token=secret' };
      await finish(site.queue(options, target), [fileOf('a'), fileOf('b', PIECE + 1)]);
      assert.doesNotMatch(String(written), /secret|X-Amz/);
      assert.deepEqual(
        new Set(written.map(([, value]) => JSON.parse(value).version)),
        new Set([1]),
      );
      assert.deepEqual(statesOf(site.queue(options, target)), ['done', 'done']);
    });

    test('storage that is missing, full or blocked costs no upload, and no progress', async (context) => {
      const blocked = { getItem: refuse, setItem: refuse, removeItem: refuse };
      for (const storage of [
        undefined,
        Object.assign(new MemoryStorage(), { setItem: refuse }),
        blocked,
        refuse,
      ]) {
        const site = await openQueues(context, kind);
        const queue = site.queue({ storage });
        const file = await pauseHalfWay(site, queue);
        await finish(queue, file);
        await finish(queue, file);
        assert.equal(site.bytesSent(), file.size - PIECE);
        await assertStored(site, [file]);
        queue.clear();
        assert.deepEqual(queue.items, []);
      }
    });

    test('nor does any one record that is damaged', async (context) => {
      const site = await openQueues(context, kind);
      site.fault = ({ isPiece }) => isPiece && 'stall';
      const [first, file] = [site.queue(), fileOf('a')];
      first.add(file);
      await until(() => site.requests.some(({ isPiece }) => isPiece));
      first.pause();
      await first.settled();
      site.fault = () => {};
      assert.equal(site.storage.size, 3);
      for (const [key, text] of site.storage) {
        for (const damage of DAMAGES) {
          const queue = site.queue({
            storage: new MemoryStorage([...site.storage, [key, damage(text)]]),
          });
          for (const { loaded, size } of queue.items) assert.ok(loaded >= 0 && loaded <= size);
          queue.add(file);
          await queue.settled();
          const done = queue.items.filter(({ state }) => state === 'done');
          assert.equal(done.length, 1, damage(text));
          assert.equal(await site.hashOf(done[0]), (await site.stored())[0]);
        }
      }
    });
  });
}

describe('what a queue stores', () => {
  test('outlives a write to the index that another tab made at the same moment', async (context) => {
    const site = await openQueues(context, 'tus');
    const [queues, files] = [[site.queue(), site.queue()], someFiles(2)];
    for (const [index, queue] of queues.entries()) {
      queue.add(files[index]);
      queue.pause();
    }
    await until(
      () => [...site.storage.values()].filter((it) => it.includes('digest')).length === 2,
    );
    const [key, text] = [...site.storage].find(([, value]) => value.includes('lists'));
    site.storage.set(key, text.replace(/"\w+":100,/, ''));
    assert.equal(site.queue().items.length, 1);
    await until(() => site.queue().items.length === 2);
  });

  test('opens from version 1', async (context) => {
    const site = await openQueues(context, 'bucket');
    const storage = new MemoryStorage(
      Object.entries({
        'far-fetch"photos"': '{"version":1,"lists":{"k3x9":100}}',
        'far-fetch"photos"k3x9.0':
          '{"version":1,"path":"a","size":1000,"digest":"3XnHIJ1FNDxdSSy+hyUo"}',
        'far-fetch"photos"@3XnHIJ1FNDxdSSy+hyUo':
          '{"version":1,"key":"ada/a","confirmed":1000,"isDone":true}',
        'far-fetch"photos"k3x9.2': '{"version":1,"path":"b","size":9,"digest":"b"}',
        'far-fetch"photos"@b': '{"version":1,"key":"ada/b","uploadId":"id","confirmed":5}',
      }),
    );
    const queue = site.queue({ storage, name: 'photos' });
    queue.add(fileOf('a'));
    await queue.settled();
    const blank = { error: undefined, uploadURL: undefined };
    assert.deepEqual(queue.items, [
      { id: 'k3x9.0', path: 'a', size: 1000, loaded: 1000, state: 'done', key: 'ada/a', ...blank },
      { id: 'k3x9.2', path: 'b', size: 9, loaded: 5, state: 'needs-file', key: 'ada/b', ...blank },
    ]);
    assert.deepEqual(site.requests, []);
  });
});
