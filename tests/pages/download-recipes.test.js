// Runs the recipes in examples/download.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cp, mkdtemp, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { startRig } from '../transfers/rig/index.js';
import { describeInBrowsers, directory, until } from './site.js';

const SIZE = 14_000_000;
const STALL = { at: 9_000_000, ending: 'stall' };
const CHANGE = { at: 6_000_000, action: 'change-file', ending: 'cut' };
const EXPIRY = { at: 3_000_000, action: 'expire-token', ending: 'cut' };
const NOT_FOUND = { status: 404, headers: { 'Access-Control-Allow-Origin': '*' } };
const cutAt = (at) => ({ at, ending: 'cut' });

await cp(new URL('../../examples/download', import.meta.url), directory, { recursive: true });
await writeFile(join(directory, 'package.json'), '{ "type": "module" }');
const rig = await startRig();
after(() => rig.close());

const command = async (name, input) => {
  const init = { method: 'POST', body: JSON.stringify(input) };
  return (await fetch(`${rig.origin}/control/${name}`, init)).json();
};

/** A file on another origin than the page's, behind a signature. */
async function openSite(faults, file, size = SIZE) {
  const expose = ['ETag', 'Content-Range', 'Content-Encoding'];
  // The pace lets a browser hand over what it has before a cut makes it throw that away.
  const plan = { size, faults, bytesPerSecond: 30e6, file: { signed: true, expose, ...file } };
  const { id, path } = await command('open', plan);
  const ask = (name, input) => command(name, { id, ...input });
  return {
    id,
    ask,
    getURL: async () => `${rig.origin}${path}/file?signature=${await ask('token')}`,
    /** Asserts that this is the newest version, and gives the number of answers with each status. */
    async verify(hash) {
      const { sha256, requests, faultsLeft } = await ask('report');
      assert.deepEqual({ hash, faultsLeft }, { hash: sha256, faultsLeft: 0 });
      return (wanted) => requests.filter(({ status }) => status === wanted).length;
    },
  };
}

/**
 * `openPlace` gives somewhere to download to: `start(site)` begins a download and resolves to the
 * hash of the file, `kept()` counts the bytes that are stored, `interrupt()` ends the program
 * without warning, and `names()` lists what is there.
 */
function testRecipe(openPlace) {
  async function interrupted(site) {
    const place = await openPlace();
    place.start(site).catch(() => {});
    await until(async () => (await site.ask('traffic')).faultsLeft <= site.laterFaults);
    await until(async () => (await place.kept()) >= 4_000_000);
    await place.interrupt();
    assert.ok(!(await place.names()).includes('film'));
    return place;
  }
  const stalling = async (before, later, file) => ({
    ...(await openSite([...before, STALL, ...later], file)),
    laterFaults: later.length,
  });

  test('goes on after cuts, a signature that expires and an interruption', async () => {
    const later = [{ ...EXPIRY, at: 11_000_000 }, cutAt(13_000_000)];
    const site = await stalling([cutAt(1_500_000), EXPIRY], later);
    const place = await interrupted(site);
    await site.ask('act', { action: 'expire-token' });
    const count = await site.verify(await place.start(site));
    assert.deepEqual([count(200), count(403)], [1, 2]);
    assert.deepEqual(await place.names(), ['film']);
  });

  for (const validator of ['etag', 'weak-etag', 'none']) {
    test(`starts again if the file changes meanwhile, with the validator ${validator}`, async () => {
      const site = await stalling([], [], { validator });
      const place = await interrupted(site);
      await site.ask('act', { action: 'change-file' });
      await site.verify(await place.start(site));
      assert.deepEqual(await place.names(), ['film']);
    });
  }

  test('starts again for another file with the same ETag', async () => {
    const file = { headers: { ETag: '"same"' } };
    const place = await interrupted(await stalling([], [], file));
    const other = await openSite([], file);
    await other.ask('act', { action: 'change-file' });
    await other.verify(await place.start(other));
  });

  for (const [title, ...plan] of [
    ['changes on the way', [CHANGE]],
    ['comes from a server that ignores Range', [cutAt(6_000_000)], { ranges: 'ignored' }],
    ['is empty', [], {}, 0],
  ]) {
    test(`saves a file that ${title}`, async () => {
      const site = await openSite(...plan);
      await site.verify(await (await openPlace()).start(site));
    });
  }

  test('gives up on a file that keeps changing', async () => {
    const place = await openPlace();
    // Each whole answer meets the next of these, which lies before the range that follows it.
    const changes = Array.from({ length: 10 }, (_, skip) => ({
      ...CHANGE,
      at: (12 - skip) * 1e6,
      skip,
    }));
    await assert.rejects(place.start(await openSite(changes)), /the rest of the same file/);
    assert.ok(!(await place.names()).includes('film'));
  });

  test('keeps what it has when the server refuses', async () => {
    const site = await stalling([], []);
    const place = await interrupted(site);
    await site.ask('add-rules', { rules: [{ method: 'GET', times: 1, reply: NOT_FOUND }] });
    await assert.rejects(place.start(site), /404/);
    assert.equal((await site.verify(await place.start(site)))(200), 1);
  });
}

const PROGRAM = `
import FarFetch from 'far-fetch-wasm';
import { downloadToFile } from './to-file.js';

const [id, path] = process.argv.slice(2);
const getURL = () => new Promise((resolve) => process.once('message', resolve).send('url'));
await downloadToFile(new FarFetch(), { id, getURL }, path);
process.disconnect();`;
await writeFile(join(directory, 'program.js'), PROGRAM);

async function openFolder() {
  const folder = await mkdtemp(join(directory, 'downloads-'));
  const path = join(folder, 'film');
  let child;
  return {
    async start({ id, getURL }) {
      const stdio = ['ignore', 'ignore', 'pipe', 'ipc'];
      const own = spawn(process.execPath, [join(directory, 'program.js'), id, path], { stdio });
      child = own.on('message', async () => own.send(await getURL()));
      const [errors, [code]] = await Promise.all([own.stderr.toArray(), once(own, 'exit')]);
      if (code !== 0) throw new Error(errors.join('').slice(-2000));
      return createHash('sha256')
        .update(await readFile(path))
        .digest('hex');
    },
    async kept() {
      const part = (await readdir(folder)).find((name) => name.endsWith('.part'));
      return part ? (await stat(join(folder, part))).size : 0;
    },
    interrupt: () => Promise.all([once(child, 'exit'), child.kill('SIGKILL')]),
    names: () => readdir(folder),
  };
}

describe('the recipe for a file in Node', { timeout: 300_000 }, () => {
  testRecipe(openFolder);

  test('does not mix the bytes of two programs that continue one file', async () => {
    const site = await openSite([{ at: 1_000_000, ending: 'stall' }]);
    const place = await openFolder();
    place.start(site).catch(() => {});
    await until(async () => (await place.kept()) === 1_000_000);
    await place.interrupt();
    const outcomes = await Promise.allSettled([place.start(site), place.start(site)]);
    const hashes = outcomes.flatMap(({ value }) => value ?? []);
    assert.notEqual(hashes.length, 0);
    for (const hash of hashes) await site.verify(hash);
  });
});

// These three run in the page.
async function download(id, signer) {
  const { downloadToOPFS } = await import('/to-opfs.js');
  const getURL = globalThis[signer];
  const file = await downloadToOPFS(new FarFetch(), { id, getURL }, 'film');
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', await file.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

async function storedBytes() {
  const root = await navigator.storage.getDirectory();
  let size = 0;
  for await (const [name, piece] of await root.getDirectoryHandle('film.part')) {
    if (/\.\d+$/.test(name)) size += (await piece.getFile()).size;
  }
  return size;
}

const storedNames = async () => Array.fromAsync((await navigator.storage.getDirectory()).keys());

describeInBrowsers("the recipe for the origin's private file system", (openTab) => {
  let tab;
  let signers = 0;
  testRecipe(async () => {
    await tab?.close();
    tab = await openTab();
    await tab.evaluate(async () => {
      const root = await navigator.storage.getDirectory();
      for (const name of await Array.fromAsync(root.keys())) {
        await root.removeEntry(name, { recursive: true });
      }
    });
    return {
      async start({ id, getURL }) {
        const signer = `sign${signers++}`;
        await tab.exposeFunction(signer, getURL);
        // Firefox runs a pending script again after a reload, so the one that waits starts nothing.
        await tab.evaluate(`void (globalThis.outcome = (${download})('${id}', '${signer}'))`);
        return tab.evaluate(() => globalThis.outcome);
      },
      kept: () => tab.evaluate(storedBytes).catch(() => 0),
      interrupt: () => tab.reload(),
      names: () => tab.evaluate(storedNames),
    };
  });
});
