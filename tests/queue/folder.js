// In Chromium, with its own folder picker, storage, locks and reloads.
import assert from 'node:assert/strict';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { until } from '../js/helpers/async.js';
import { PIECE, bytesOf } from './helpers.js';
import { exampleIn, pageWith } from './manual.js';
import { TARGETS, openSite, sha256 } from './site.js';

/** The manual's first example. */
function pageFor(target) {
  const code = `import FarFetch from 'far-fetch-wasm';
    const [ff, input] = [new FarFetch(), document.querySelector('input')];
    ${exampleIn('js').replace("'/tus'", JSON.stringify(target))}
    Object.assign(globalThis, { queue, picks: 0 });
    input.addEventListener('change', () => globalThis.picks++);`;
  return pageWith('<input type="file" webkitdirectory />', code);
}

// Each name is in two subfolders, with one size and other bytes. Every tenth file goes in pieces.
const FILES = Array.from({ length: 30 }, (_, index) => {
  const size = index % 10 === 4 ? 2 * PIECE + 1000 : 50_000 * (index % 15);
  return {
    path: `trip/day ${Math.floor(index / 15)}/${index % 15}.jpg`,
    bytes: bytesOf(size, index),
  };
});

describe('a folder of 30 files', { concurrency: true, timeout: 240_000 }, () => {
  let browser, folder;
  before(async () => {
    [browser, folder] = await Promise.all([launchBrowser(), mkdtemp(join(tmpdir(), 'far-fetch-'))]);
    for (const { path, bytes } of FILES) {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), bytes);
    }
  });
  after(() => Promise.all([browser.close(), rm(folder, { recursive: true })]));

  async function openTab(site) {
    // Only a window's front tab can pick a folder.
    site.profile ??= await browser.createBrowserContext();
    const tab = await site.profile.newPage();
    await tab.goto(site.origin);
    const items = () => tab.evaluate(() => queue.items);
    return Object.assign(tab, {
      items,
      count: async (state) => (await items()).filter((item) => item.state === state).length,
      settled: () => tab.evaluate(() => queue.settled()),
      async pick() {
        await tab.bringToFront();
        await (await tab.$('input')).uploadFile(join(folder, 'trip'));
        await until(() => tab.evaluate(() => picks === 1));
      },
    });
  }

  async function assertAllArrived(site, tab) {
    assert.deepEqual(await site.stored(), FILES.map(({ bytes }) => sha256(bytes)).sort());
    const items = await tab.items();
    assert.equal(items.length, 30);
    for (const { path, bytes } of FILES) {
      const item = items.find((other) => other.path === path);
      assert.deepEqual([item.state, await site.hashOf(item)], ['done', sha256(bytes)]);
    }
  }

  /** Lets `count` more pieces through, and then stalls them all. Resolves once three files are stuck. */
  async function stallAfter(site, tab, count) {
    let pieces = 0;
    site.fault = ({ isPiece }) => isPiece && pieces++ >= count && 'stall';
    await tab.pick();
    await until(() => pieces >= count + 3);
    await sleep(1000);
  }

  for (const [kind, target] of Object.entries(TARGETS)) {
    test(`${kind}: arrives once through a pause, a reload and an outage of 20 seconds`, async (context) => {
      const site = await openSite(context, kind, pageFor(target));
      const tab = await openTab(site);
      site.fault = async ({ isPiece }) => void (isPiece && (await sleep(100)));
      await tab.pick();
      await until(async () => (await tab.count('done')) >= 4);
      await tab.evaluate(() => (queue.pause(), queue.settled()));
      const done = await tab.count('done');
      assert.equal(await tab.count('paused'), 30 - done);

      await tab.reload();
      assert.deepEqual([await tab.count('done'), await tab.count('needs-file')], [done, 30 - done]);
      // This reload comes in the midst of sending.
      await stallAfter(site, tab, 4);
      await tab.reload();
      await stallAfter(site, tab, 4);

      site.unplug();
      site.fault = () => {};
      await sleep(20_000);
      assert.deepEqual([await tab.count('reconnecting'), await tab.count('failed')], [3, 0]);
      site.isUnplugged = false;
      await tab.settled();
      await assertAllArrived(site, tab);
    });

    test(`${kind}: is sent once between two tabs that both have it`, async (context) => {
      const site = await openSite(context, kind, pageFor(target));
      const tabs = [await openTab(site), await openTab(site)];
      let start;
      const bothHaveIt = new Promise((resolve) => (start = resolve));
      site.fault = () => bothHaveIt;
      for (const tab of tabs) await tab.pick();
      start();
      await Promise.all(tabs.map((tab) => tab.settled()));
      assert.equal(
        site.bytesSent(),
        FILES.reduce((sum, { bytes }) => sum + bytes.length, 0),
      );
      for (const tab of [...tabs, await openTab(site)]) await assertAllArrived(site, tab);
    });

    test(`${kind}: is finished by a second tab when the first is closed`, async (context) => {
      const site = await openSite(context, kind, pageFor(target));
      const first = await openTab(site);
      await stallAfter(site, first, 8);
      const second = await openTab(site);
      site.fault = () => {};
      await second.pick();
      await until(async () => (await second.count('done')) === 27, '27 files', 120);
      assert.equal(await second.count('waiting'), 3);
      await first.close();
      await second.settled();
      await assertAllArrived(site, second);
    });
  }

  test("two tabs that add files at once lose none of each other's records", async (context) => {
    const site = await openSite(context, 'tus', pageFor('/tus'));
    const tabs = [await openTab(site), await openTab(site)];
    async function addMany(name, start) {
      while (Date.now() < start);
      for (let index = 0; index < 500; index++) queue.add(new File(['text'], `${name}-${index}`));
      queue.pause();
    }
    const start = Date.now() + 300;
    await Promise.all(tabs.map((tab, name) => tab.evaluate(addMany, name, start)));
    const third = await openTab(site);
    const hasAll = async () => (await third.reload()) && (await third.count('needs-file')) === 1000;
    await until(hasAll, '1,000 files', 120);
  });
});
