// Times an upload over a clean loopback, beside tus-js-client: node benches/upload/run.js
import { fork } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, openAsBlob } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { root } from '../../scripts/lib/commands.js';
import { bundleFile } from '../lib/bundle.js';
import { summarise } from '../lib/statistics.js';
import { CLIENTS, timeUpload } from './clients.js';

const SIZE = 200e6;
const NAMES = Object.keys(CLIENTS);

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '15' } } });
const rounds = Number(values.rounds);

/** @param {string} path */
const hashOf = async (path) =>
  createHash('sha256')
    .update(await readFile(path))
    .digest('hex');

const folder = await mkdtemp(join(tmpdir(), 'far-fetch-bench-'));
const path = join(folder, 'source.bin');
await writeFile(path, randomBytes(SIZE));
const expected = await hashOf(path);
const server = fork(new URL('server.js', import.meta.url), [folder]);
const [origin] = await once(server, 'message');
const endpoint = `${origin}/tus`;

/**
 * The clients take turns, and a different one starts each round, so that a busy spell hits all alike.
 * @param {string} platform
 * @param {(name: string) => ReturnType<typeof timeUpload>} upload
 */
async function compare(platform, upload) {
  /** @type {number[][]} */
  const times = NAMES.map(() => []);
  // The first round warms up, and is not counted.
  for (let round = 0; round <= rounds; round++) {
    for (let turn = 0; turn < NAMES.length; turn++) {
      const index = (round + turn) % NAMES.length;
      const { url, milliseconds } = await upload(NAMES[index]);
      const stored = join(folder, basename(url));
      if ((await hashOf(stored)) !== expected) throw new Error(`${NAMES[index]} sent other bytes.`);
      await rm(stored);
      if (round > 0) times[index].push(milliseconds);
    }
  }
  console.log(`\n${platform}: ${SIZE / 1e6} MB, medians of ${rounds} rounds (and quartiles)`);
  for (const [index, name] of NAMES.entries()) {
    const ratios = times[index].map((time, round) => time / times[0][round]);
    const [low, median, high] = Object.values(summarise(ratios)).map((ratio) => ratio.toFixed(2));
    const time = `${Math.round(summarise(times[index]).median)} ms`;
    console.log(`  ${name.padEnd(24)} ${time.padStart(8)}  ${median}x (${low} to ${high})`);
  }
}

async function compareInChromium() {
  const browser = await launchBrowser('chromium', { networkEnabled: false });
  try {
    const page = await browser.newPage();
    await page.goto(origin);
    await (await page.$('input'))?.uploadFile(path);
    const options = /** @type {const} */ ({ format: 'iife', globalName: 'bench' });
    const script = await bundleFile('upload/page.js', join(root, 'pkg'), options);
    await page.addScriptTag({ content: new TextDecoder().decode(script) });
    await compare(await browser.version(), (name) =>
      page.evaluate(
        (...args) => Reflect.get(window, 'bench').timePickedFile(...args),
        name,
        endpoint,
      ),
    );
  } finally {
    await browser.close();
  }
}

try {
  await compareInChromium();
  const { default: FarFetch } = await import(new URL('../../pkg/index.js', import.meta.url).href);
  const job = {
    FarFetch,
    endpoint,
    blob: await openAsBlob(path),
    forTus: () => createReadStream(path),
  };
  await compare(`Node ${process.version}`, (name) => timeUpload(name, job));
} finally {
  server.kill();
  await rm(folder, { recursive: true });
}
