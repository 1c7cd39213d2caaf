import assert from 'node:assert/strict';
import { test } from 'node:test';
import { outcome, submit, usePlayground } from './open.js';

const open = usePlayground();

const FAILED = 'failed: The connection failed. Is the server still running?';

test('says in every panel that the server is out of reach', async (t) => {
  const { page, stopServer } = await open(t);
  await stopServer();
  for (const section of ['#upload', '#download', '#retry', '#token', '#events']) {
    assert.equal(await submit(page, section), FAILED, section);
  }
});

test('says so when the server stops during a download', async (t) => {
  const { page, stopServer } = await open(t, { bytesPerSecond: 1e5 });
  await page.click('#download [type=submit]');
  await page.waitForSelector('#download progress:not([value="0"])');
  await stopServer();
  assert.equal(await outcome(page, '#download'), FAILED);
});

test('says that the events are down until the server is back', async (t) => {
  const { page, stopServer, restartServer } = await open(t, { tickInterval: 100 });
  await page.click('#events [type=submit]');
  await page.waitForSelector('.feed li');
  await stopServer();
  await page.waitForSelector('#events.stalled .status::-p-text(The connection is down)');

  await restartServer();
  await page.waitForSelector('#events:not(.stalled) .status::-p-text(Listening…)');
  assert.match(await submit(page, '#events', '.cancel'), /^cancelled/);
});
