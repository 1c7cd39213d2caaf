import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../js/helpers/async.js';
import {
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

for (const kind of Object.keys(TARGETS)) {
  describe(`the controls of a queue, ${kind}`, { concurrency: true }, () => {
    test('three files go at a time, or `parallel`', async (context) => {
      for (const parallel of [undefined, 1]) {
        const site = await openQueues(context, kind);
        site.fault = ({ isPiece }) => isPiece && 'stall';
        const [queue, sending] = [site.queue({ parallel }), parallel ?? 3];
        queue.add(someFiles(5));
        await until(() => site.requests.filter(({ isPiece }) => isPiece).length === sending);
        assert.deepEqual(statesOf(queue), Array(5).fill('waiting').fill('sending', 0, sending));
        assert.equal(await queue.cancel(), true);
        assert.deepEqual([queue.items, await site.unfinished(), site.storage.size], [[], [], 0]);
      }
    });

    test('a paused item shows what the server holds, and goes on with the rest', async (context) => {
      const site = await openQueues(context, kind);
      const queue = site.queue();
      const file = await pauseHalfWay(site, queue);
      assert.deepEqual([statesOf(queue), queue.items[0].loaded], [['paused'], PIECE]);
      assert.deepEqual(await site.unfinished(), [PIECE]);
      queue.resume(queue.items[0].id);
      await finish(queue);
      assert.equal(site.bytesSent(), file.size - PIECE);
      await assertStored(site, [file]);
    });

    test('a pause straight after add() sends nothing', async (context) => {
      const site = await openQueues(context, kind);
      const [queue, files] = [site.queue(), someFiles(4)];
      queue.add(files);
      queue.pause();
      await queue.settled();
      await sleep(200);
      assert.deepEqual([statesOf(queue), site.requests], [Array(4).fill('paused'), []]);
      queue.resume();
      await finish(queue);
      await assertStored(site, files);
    });

    test('a pause while the last answer is on its way stores no second copy', async (context) => {
      for (const size of [1000, PIECE + 1000]) {
        const site = await openQueues(context, kind);
        let answer;
        const answerAfter = new Promise((resolve) => (answer = resolve));
        const isLast = (it) =>
          it.method === 'POST'
            ? /uploadId/.test(it.url)
            : it.size === 1000 && !/partNumber/.test(it.url);
        site.fault = (seen) => isLast(seen) && { answerAfter };
        const [queue, file] = [site.queue(), fileOf('a', size)];
        queue.add(file);
        await until(async () => (await site.stored()).length === 1);
        queue.pause();
        queue.resume();
        answer();
        await finish(queue);
        await assertStored(site, [file]);
        assert.deepEqual(await site.unfinished(), []);
      }
    });

    test('cancel() deletes the upload, also after a reload', async (context) => {
      for (const reloads of [false, true]) {
        const site = await openQueues(context, kind);
        let queue = site.queue();
        await pauseHalfWay(site, queue);
        if (reloads) queue = site.queue();
        assert.equal(await queue.cancel(queue.items[0].id), true);
        assert.deepEqual([queue.items, await site.unfinished(), site.storage.size], [[], [], 0]);
      }
    });

    test('cancel() says when the server has kept the upload', async (context) => {
      const site = await openQueues(context, kind);
      const queue = site.queue();
      await pauseHalfWay(site, queue);
      site.fault = ({ method }) => method === 'DELETE' && 405;
      assert.deepEqual([await queue.cancel(), queue.items], [false, []]);
    });

    test('cancel() and clear() leave a finished file on the server, and forget it', async (context) => {
      for (const method of ['cancel', 'clear']) {
        const site = await openQueues(context, kind);
        const [queue, file] = [site.queue(), fileOf('a')];
        await finish(queue, file);
        await queue[method]();
        assert.deepEqual([queue.items, site.storage.size], [[], 0]);
        await finish(queue, file);
        await assertStored(site, [file, file]);
      }
    });

    test('a refused file fails alone, stays through clear(), and resume() tries it again', async (context) => {
      const site = await openQueues(context, kind);
      site.fault = ({ size }) => size === 777 && 422;
      const [queue, files] = [site.queue({ parallel: 1 }), [fileOf('bad', 777), fileOf('good')]];
      queue.add(files);
      await queue.settled();
      assert.deepEqual([statesOf(queue), queue.items[0].error.status], [['failed', 'done'], 422]);
      queue.clear();
      site.fault = () => {};
      queue.resume();
      await finish(queue);
      assert.deepEqual(
        queue.items.map(({ path, error }) => [path, error]),
        [['bad', undefined]],
      );
      await assertStored(site, files);
    });

    test('a server that has never answered fails the files, and is not waited for', async (context) => {
      const site = await openQueues(context, kind);
      site.unplug();
      const queue = site.queue();
      queue.add(someFiles(2));
      await queue.settled();
      assert.deepEqual(statesOf(queue), ['failed', 'failed']);
    });

    test('once it has answered, files that have not begun wait out an outage too', async (context) => {
      const site = await openQueues(context, kind);
      const [retries, files] = [[0, 0], someFiles(3)];
      const queue = site.queue({ retry: { delay: 10 } });
      // The first file begins before anything is known of the server, and is never answered.
      site.fault = () => 'stall';
      queue.add(files[0], { retry: { delay: 10, onRetry: () => void retries[0]++ } });
      await until(() => site.requests.length === 1);
      site.fault = () => {};
      queue.add(files[1]);
      await until(() => queue.items[1].state === 'done');
      site.unplug();
      queue.add(files[2], { retry: { delay: 10, onRetry: () => void retries[1]++ } });
      await until(() => retries.every((count) => count > 10));
      assert.deepEqual(statesOf(queue), ['reconnecting', 'done', 'reconnecting']);
      site.isUnplugged = false;
      await finish(queue);
      await assertStored(site, files);
    });
  });
}

/** A queue of one file, whose tus upload the server has created but not yet answered for. */
async function holdCreation(context) {
  const site = await openQueues(context, 'tus');
  let answer;
  site.fault = () => ({ answerAfter: new Promise((resolve) => (answer = resolve)) });
  const queue = site.queue();
  queue.add(fileOf('a'));
  await until(() => answer);
  function release() {
    site.fault = () => {};
    answer();
  }
  return { site, queue, release };
}

test('a pause while a tus upload is being created keeps its address, and sends none of it', async (context) => {
  const { site, queue, release } = await holdCreation(context);
  queue.pause();
  release();
  await queue.settled();
  assert.deepEqual(
    [statesOf(queue), site.bytesSent(), await site.unfinished()],
    [['paused'], 0, [0]],
  );
  await queue.cancel();
  assert.deepEqual(await site.unfinished(), []);
});

test('a pause leaves no timer behind once its file has stopped', async (context) => {
  const { queue, release } = await holdCreation(context);
  const [started, cleared] = ['setTimeout', 'clearTimeout'].map(
    (name) => context.mock.method(globalThis, name).mock,
  );
  queue.pause();
  const timers = started.calls.map(({ result }) => result);
  release();
  await queue.settled();
  const isCleared = (timer) => cleared.calls.some((call) => call.arguments[0] === timer);
  assert.deepEqual(timers.map(isCleared), [true]);
});

describe('the key of an item', () => {
  test('is not that of a signature which came after a pause', async (context) => {
    const site = await openQueues(context, 'bucket');
    const answers = [];
    async function sign(data, { signal }) {
      const signed = await site.ff.post('/sign', { data }).json();
      return new Promise((resolve) => answers.push({ signal, give: () => resolve(signed) }));
    }
    const [queue, file] = [site.queue({}, { sign }), fileOf('a')];
    queue.add(file);
    await until(() => answers.length === 1);
    queue.pause();
    await queue.settled();
    assert.equal(answers[0].signal.aborted, true);
    queue.resume();
    await until(() => answers.length === 2);
    answers[1].give();
    await finish(queue);
    answers[0].give();
    await sleep(20);
    assert.deepEqual([await site.hashOf(queue.items[0])], await site.stored());
  });

  test('gives way to a new one if the signer no longer takes it', async (context) => {
    const site = await openQueues(context, 'bucket');
    const file = await pauseHalfWay(site, site.queue());
    site.user = 'grace';
    const queue = site.queue();
    await finish(queue, file);
    assert.match(queue.items[0].key, /^grace\//);
  });

  test('is kept, with its parts, while the signer refuses everything', async (context) => {
    const site = await openQueues(context, 'bucket');
    const queue = site.queue();
    const file = await pauseHalfWay(site, queue);
    for (const refused of [/./, /X-Amz/]) {
      site.fault = ({ url }) => refused.test(url) && 403;
      queue.resume();
      await queue.settled();
      assert.deepEqual(statesOf(queue), ['failed']);
    }
    site.fault = () => {};
    await finish(site.queue(), file);
    assert.equal(site.bytesSent(), file.size - PIECE);
  });
});
