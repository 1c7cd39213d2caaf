// Times clients that each upload one large file, in Chromium and then in Node.
import { createHash, randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { root } from '../../scripts/lib/commands.js';
import { interleave } from '../page/rounds.js';
import { bundleFile } from './bundle.js';
import { summarise } from './statistics.js';

const SIZE = 200e6;

/** @typedef {{ stored: string, milliseconds: number }} Timing `stored` names the server's copy. */

/**
 * @typedef {object} Contest
 * @property {string[]} names The others are compared with the first.
 * @property {string} origin Of a page with a file input.
 * @property {string} pageScript From benches/. It exports `timePickedFile(name, target)`.
 * @property {unknown} target
 * @property {(name: string, path: string) => Promise<Timing>} timeInNode
 * @property {(stored: string) => Promise<Uint8Array>} take Reads a copy, and deletes it.
 */

/** @param {Uint8Array} bytes */
const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** @param {Contest} contest */
export async function compareUploads(contest) {
  const folder = await mkdtemp(join(tmpdir(), 'far-fetch-bench-'));
  const [path, bytes] = [join(folder, 'source.bin'), randomBytes(SIZE)];
  const expected = hashOf(bytes);

  /** @type {(platform: string, upload: (name: string) => Promise<Timing>) => Promise<void>} */
  const compare = (platform, upload) =>
    takeTurns(platform, contest.names, async (name) => {
      const { stored, milliseconds } = await upload(name);
      if (hashOf(await contest.take(stored)) === expected) return milliseconds;
      throw new Error(`${name} sent other bytes.`);
    });

  try {
    await writeFile(path, bytes);
    const browser = await launchBrowser('chromium', { networkEnabled: false });
    try {
      await compare(await browser.version(), await uploaderIn(browser, contest, path));
    } finally {
      await browser.close();
    }
    await compare(`Node ${process.version}`, (name) => contest.timeInNode(name, path));
  } finally {
    await rm(folder, { recursive: true });
  }
}

/**
 * @param {import('puppeteer-core').Browser} browser
 * @param {Contest} contest
 * @param {string} path
 * @returns {Promise<(name: string) => Promise<Timing>>}
 */
async function uploaderIn(browser, { origin, pageScript, target }, path) {
  const page = await browser.newPage();
  await page.goto(origin);
  await (await page.$('input'))?.uploadFile(path);
  const options = /** @type {const} */ ({ format: 'iife', globalName: 'bench' });
  const script = await bundleFile(pageScript, join(root, 'pkg'), options);
  await page.addScriptTag({ content: new TextDecoder().decode(script) });
  return (name) =>
    page.evaluate((...args) => Reflect.get(window, 'bench').timePickedFile(...args), name, target);
}

/**
 * @param {string} platform
 * @param {string[]} names
 * @param {(name: string) => Promise<number>} time
 */
async function takeTurns(platform, names, time) {
  const { values } = parseArgs({ options: { rounds: { type: 'string', default: '15' } } });
  const rounds = Number(values.rounds);
  // The first round warms up, and is not counted.
  const samples = await interleave(names, rounds + 1, time);
  const times = names.map((name) => samples[name].slice(1));
  console.log(`\n${platform}: ${SIZE / 1e6} MB, medians of ${rounds} rounds (and quartiles)`);
  for (const [index, name] of names.entries()) {
    const ratios = times[index].map((time, round) => time / times[0][round]);
    const [low, median, high] = Object.values(summarise(ratios)).map((ratio) => ratio.toFixed(2));
    const time = `${Math.round(summarise(times[index]).median)} ms`;
    console.log(`  ${name.padEnd(24)} ${time.padStart(8)}  ${median}x (${low} to ${high})`);
  }
}
