import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describe, test } from 'node:test';
import FarFetch from 'far-fetch-wasm';
import Core from 'far-fetch-wasm/core';
import { UploadQueue } from 'far-fetch-wasm/uploads';
import { assertStored, fileOf, finish, openQueues } from './helpers.js';

describe('the arguments of a queue', () => {
  const ff = new FarFetch();
  const make = (options) => new UploadQueue(ff, '/tus', options);

  for (const [name, ...mistakes] of [
    ['client', () => new UploadQueue(), () => new UploadQueue(fetch, '/tus')],
    [
      'target',
      ...[undefined, '', 1, {}, { sign: 1 }, { sign: '' }].map(
        (it) => () => new UploadQueue(ff, it),
      ),
    ],
    ['options', () => make('photos'), () => make([]), () => make().add([], 1)],
    ['storage', () => make({ storage: new Map() }), () => make({ storage: true })],
    ['name', () => make({ name: 1 }), () => make({ name: null })],
    ['parallel', ...[0, -1, 1.5, NaN, '3', null].map((parallel) => () => make({ parallel }))],
    ['metadata', () => make({ metadata: 'a' }), () => make().add([], { metadata: 'a' })],
    [
      'uploadURL',
      () => make({ uploadURL: '/tus/1' }),
      () => make().add([], { uploadURL: '/tus/1' }),
    ],
    ['key', () => new UploadQueue(ff, { sign: '/sign', key: 'a' })],
    ['uploadId', () => new UploadQueue(ff, { sign: '/sign', uploadId: 'a' })],
    [
      'files',
      ...[null, 'a.txt', '', {}, [{}], new Uint8Array(1)].map((it) => () => make().add(it)),
    ],
    ['listener', () => make().subscribe()],
    [
      'id',
      ...['pause', 'resume', 'cancel'].map((method) => () => make()[method](new Event('click'))),
    ],
  ]) {
    test(`a bad \`${name}\` is a TypeError that names it`, () => {
      for (const mistake of mistakes) {
        assert.throws(mistake, { name: 'TypeError', message: new RegExp(`^\`${name}\` must be `) });
      }
    });
  }

  test('a list with one bad file adds none', () => {
    const queue = make();
    assert.throws(() => queue.add([fileOf('a'), 'b']), TypeError);
    assert.deepEqual(queue.items, []);
  });

  test("a bad option of upload() fails the item with that call's error", async (context) => {
    const site = await openQueues(context, 'tus');
    const queue = site.queue({ chunkSize: -1 });
    queue.add(fileOf('a'));
    await queue.settled();
    assert.match(String(queue.items[0].error), /^TypeError: `chunkSize`/);
    assert.deepEqual(site.requests, []);
  });

  test('a client of the core entry fails the item, and says where `upload` is', async () => {
    const queue = new UploadQueue(new Core(), '/tus');
    queue.add(fileOf('a'));
    await queue.settled();
    assert.match(queue.items[0].error.message, /^`upload` is not in far-fetch-wasm\/core/);
  });

  test('other options reach upload(), and the hooks among them still run', async (context) => {
    const site = await openQueues(context, 'tus');
    const seen = [];
    const queue = site.queue({
      headers: { 'X-Team': 'blue' },
      metadata: { album: 'Trip', year: '1' },
    });
    queue.add(fileOf('a.bin'), {
      metadata: { year: '2' },
      onUploadURL: (url) => seen.push(url),
      onUploadProgress: ({ percent }) => seen.push(percent),
    });
    await finish(queue);
    assert.deepEqual([seen[0], seen.at(-1)], [queue.items[0].uploadURL, 100]);
    const { 'x-team': team, 'upload-metadata': metadata } = site.requests[0].headers;
    const pairs = metadata.split(',').map((pair) => pair.split(' '));
    const { album, year, relativePath } = Object.fromEntries(
      pairs.map(([key, it]) => [key, atob(it)]),
    );
    assert.deepEqual([team, album, year, relativePath], ['blue', 'Trip', '2', 'a.bin']);
  });

  test('`sign` may be a function, which gets the path', async (context) => {
    const site = await openQueues(context, 'bucket');
    const [paths, keys, file] = [[], [], fileOf('a.bin')];
    function sign(data) {
      paths.push(data.metadata.relativePath);
      return this.post('/sign', { data }).json();
    }
    const queue = site.queue({}, { sign, onKey: (key) => keys.push(key) });
    await finish(queue, file);
    assert.deepEqual([paths, keys], [['a.bin'], [queue.items[0].key]]);
    await assertStored(site, [file]);
  });

  test('it works by require, with a Blob and an empty file', async (context) => {
    const require = createRequire(import.meta.url);
    const site = await openQueues(context, 'tus');
    const client = new (require('far-fetch-wasm').FarFetch)();
    const queue = new (require('far-fetch-wasm/uploads').UploadQueue)(
      client,
      new URL('/tus', site.origin),
    );
    const files = [new Blob(['text']), fileOf('empty', 0)];
    await finish(queue, files);
    await assertStored(site, files);
  });
});
