import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { utimes } from 'node:fs/promises';
import { test } from 'node:test';
import { randomFile } from './files.js';
import { hold, outcome, recordStatuses, reload, submit, texts, usePlayground } from './open.js';

const open = usePlayground();

const DONE = 'done: The server has the whole file.';
const CHUNK_SIZE = 8e6;
const FILE_SIZE = 20e6;

const status = async (page) => (await texts(page, '#resumable .status'))[0];
const underWay = (page) => page.waitForSelector('#resumable progress:not([value="0"])');
const pick = async (page, { path }) => (await page.$('#resumable [type=file]')).uploadFile(path);

/** Presses Upload, and answers the dialog that this must open. */
async function pickWhenAsked(page, { path }) {
  const [chooser] = await Promise.all([
    page.waitForFileChooser(),
    page.click('#resumable [type=submit]'),
  ]);
  await chooser.accept([path]);
}

async function assertReceived(page, { name, sha256 }) {
  assert.equal(await outcome(page, '#resumable'), DONE);
  assert.deepEqual(await texts(page, '#resumable .received strong'), [name]);
  assert.equal(await page.$eval('#resumable .received span', (span) => span.title), sha256);
}

/** A playground that has sent the first chunk of a file, and sends no more until `release`. */
async function openPartWay(t, name = '<b>film é.bin') {
  const { page, origin } = await open(t, { bytesPerSecond: 2e8 });
  const file = await randomFile(t, name, FILE_SIZE);
  const sent = { creations: 0, offsets: [] };
  page.on('request', (request) => {
    if (request.url() === `${origin}/api/tus`) sent.creations++;
    if (request.method() === 'PATCH') sent.offsets.push(Number(request.headers()['upload-offset']));
  });
  const release = await hold(page, 'PATCH', { skip: 1 });
  await pick(page, file);
  await Promise.all([
    page.waitForRequest((request) => Number(request.headers()['upload-offset']) > 0),
    page.click('#resumable [type=submit]'),
  ]);
  return { page, file, sent, release };
}

async function openAfterPauseAndReload(t, name) {
  const { page, file, sent, release } = await openPartWay(t, name);
  assert.match(await submit(page, '#resumable', '.cancel'), /^cancelled: Paused/);
  await reload(page);
  release();
  sent.offsets.length = 0;
  return { page, file, sent };
}

for (const name of ['<b>film é.bin', 'sample.bin']) {
  test(`asks for the user's own ${name} after a reload, and goes on with it`, async (t) => {
    const { page, file, sent } = await openAfterPauseAndReload(t, name);
    const notice = `The upload of “${name}” is unfinished. Pick it again to go on.`;
    assert.equal(await status(page), notice);
    await pickWhenAsked(page, file);
    await assertReceived(page, file);
    assert.equal(sent.creations, 1);
    assert.equal(sent.offsets[0], CHUNK_SIZE);
  });
}

test('starts anew for another file of the same name and size, and keeps the first', async (t) => {
  const { page, file, sent } = await openAfterPauseAndReload(t);
  const other = await randomFile(t, file.name, FILE_SIZE);
  await utimes(other.path, 1e9, 1e9);
  await pickWhenAsked(page, other);
  await page.waitForSelector('#resumable .status::-p-text(This is not the unfinished)');
  await page.click('#resumable [type=submit]');
  await assertReceived(page, other);
  assert.deepEqual([sent.creations, sent.offsets[0]], [2, 0]);

  await pick(page, file);
  assert.equal(await status(page), `“${file.name}” is unfinished. Press Upload to go on.`);
  await page.click('#resumable [type=submit]');
  await assertReceived(page, file);
  assert.equal(sent.creations, 2);
});

test('sends the sample once the unfinished file is given up', async (t) => {
  const { page } = await openAfterPauseAndReload(t);
  const [deletion] = await Promise.all([
    page.waitForResponse((response) => response.request().method() === 'DELETE'),
    page.click('#resumable .discard'),
  ]);
  assert.deepEqual([deletion.status(), await status(page)], [204, '']);
  assert.equal(await submit(page, '#resumable'), DONE);
  assert.deepEqual(await texts(page, '#resumable .received strong'), ['sample.bin']);
});

test('shows one press of Cut as an outage, and finishes the file after it', async (t) => {
  const { page, file, sent, release } = await openPartWay(t);
  const statuses = await recordStatuses(page, '#resumable');
  await Promise.all([
    page.waitForResponse((response) => response.url().includes('/api/cut/')),
    page.click('#resumable .cut'),
  ]);
  release();
  await assertReceived(page, file);
  assert.deepEqual(await statuses(), [
    'The connection is down. Trying again…',
    'Connected again. Going on from where it stopped…',
    'The server has the whole file.',
  ]);
  assert.ok((await texts(page, '#resumable .failure .outcome')).includes('network'));
  assert.equal(sent.creations, 1);
});

test('waits while the browser is offline', async (t) => {
  const { page, file, sent, release } = await openPartWay(t);
  let failures = 0;
  const outlasted = new Promise((resolve) => {
    // More than the demo's retries allow.
    page.on('requestfailed', () => ++failures > 9 && resolve());
  });
  await page.setOfflineMode(true);
  release();
  await outlasted;
  assert.equal(await status(page), 'The connection is down. Trying again…');
  await page.setOfflineMode(false);
  await assertReceived(page, file);
  assert.equal(sent.creations, 1);
});

test('goes on with the sample after a reload in mid-request', async (t) => {
  const { page } = await open(t, { bytesPerSecond: 4e7 });
  await page.click('#resumable [type=submit]');
  await underWay(page);
  const [uploadURL] = await page.evaluate(() => Object.values(sessionStorage));
  await reload(page);
  await page.waitForSelector('#resumable .status:not(:empty)');
  assert.equal(await submit(page, '#resumable'), DONE);

  const megabyte = Uint8Array.from({ length: 1e6 }, (_, index) => index % 251);
  const hash = createHash('sha256');
  for (let count = 0; count < 120; count++) hash.update(megabyte);
  const expected = { name: 'sample.bin', size: 120e6, sha256: hash.digest('hex') };
  assert.deepEqual(await (await fetch(uploadURL)).json(), expected);
});
