// The manual's example for React, in Chromium.
import assert from 'node:assert/strict';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { until } from '../js/helpers/async.js';
import { temporaryFolder } from '../playground/files.js';
import { PIECE, bytesOf } from './helpers.js';
import { exampleIn, pageWith } from './manual.js';
import { openSite, sha256 } from './site.js';

const APP = `
  import { StrictMode } from 'react';
  import { createRoot } from 'react-dom/client';
  ${exampleIn('jsx')}
  createRoot(document.querySelector('main')).render(<StrictMode><Uploads /></StrictMode>);`;

test('the example for React shows, pauses, restores, finishes and removes files', async (context) => {
  const [browser, folder] = [await launchBrowser(), await temporaryFolder(context)];
  context.after(() => browser.close());
  const files = { 'a.bin': bytesOf(PIECE + 1, 1), 'b.bin': bytesOf(PIECE + 1, 2) };
  for (const name in files) await writeFile(join(folder, name), files[name]);
  const site = await openSite(context, 'bucket', pageWith('<main></main>', APP));
  const [tab, complaints] = [await browser.newPage(), []];
  tab.on('pageerror', (error) => complaints.push(error));
  tab.on('console', (it) => it.type() === 'error' && complaints.push(it.text()));
  const rows = () =>
    tab.$$eval('p', (all) => all.map((row) => row.textContent.replace(' Remove', '')));
  const shows = (...texts) => until(async () => String(await rows()) === String(texts));
  const pick = async (...names) =>
    (await tab.waitForSelector('input')).uploadFile(...names.map((name) => join(folder, name)));

  site.fault = ({ size }) => size === 1 && 'stall';
  await tab.goto(site.origin);
  await pick('a.bin', 'b.bin');
  await shows('a.bin is sending', 'b.bin is sending');
  await until(async () => String(await site.unfinished()) === `${PIECE},${PIECE}`);
  await tab.click('button::-p-text(Pause)');
  await shows('a.bin is paused', 'b.bin is paused');

  site.fault = () => {};
  await tab.reload();
  await shows('a.bin is needs-file', 'b.bin is needs-file');
  await tab.click('button::-p-text(Remove)');
  await pick('b.bin');
  await shows('b.bin is done');
  await until(async () => (await site.unfinished()).length === 0);
  assert.deepEqual([await site.stored(), complaints], [[sha256(files['b.bin'])], []]);
});
