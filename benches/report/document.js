// Rewrites the figures of docs/performance.md, and its chart.
import { readFile, writeFile } from 'node:fs/promises';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { outputOf, root, ScriptError } from '../../scripts/lib/commands.js';
import { rustEnvironment } from '../../scripts/lib/toolchain.js';
import { BENCHES } from '../lib/bundle.js';
import { chart } from './chart.js';
import { figuresTable, table } from './tables.js';

/** @import { Bench } from '../types.js' */

const PAGE = join(root, 'docs', 'performance.md');

/**
 * @param {import('./results.js').Result[]} results
 * @param {Bench} bench
 */
export async function writeDocument(results, bench) {
  const sections = {
    figures: (await Promise.all(results.map(figuresTable))).join('\n'),
    conditions: await conditions(bench),
  };
  let page = await readFile(PAGE, 'utf8');
  for (const [name, text] of Object.entries(sections)) {
    const [begin, end] = [`<!-- begin ${name} -->`, `<!-- end ${name} -->`];
    const [from, to] = [page.indexOf(begin), page.indexOf(end)];
    if (from === -1 || to < from) throw new ScriptError(`${PAGE} needs ${begin} and then ${end}`);
    page = `${page.slice(0, from)}${begin}\n\n${text}\n${page.slice(to)}`;
  }
  await writeFile(PAGE, page);
  await writeFile(join(root, 'docs', 'performance.svg'), chart(results));
}

/** @param {Bench} bench */
async function conditions({ site, pace }) {
  const { devDependencies } = JSON.parse(await readFile(join(BENCHES, 'package.json'), 'utf8'));
  const lock = await readFile(join(BENCHES, 'rust', 'Cargo.lock'), 'utf8');
  const crates = lock.matchAll(/name = "(gloo-net|reqwest|wasm-bindgen)"\s+version = "(.+)"/g);
  const rustc = outputOf(['rustc', '--version'], rustEnvironment())?.split(' ', 2).join(' ');
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const packages = Object.entries(devDependencies).map((entry) => entry.join(' '));
  return table(
    ['Condition', 'Value'],
    [
      ['Machine', `${cpus()[0].model}, ${availableParallelism()} cores, ${memory}, ${type()}`],
      ['Browser', `${site.browserVersion}, headless`],
      ['npm', packages.join(', ')],
      ['Rust', [rustc, ...[...crates].map(([, name, version]) => `${name} ${version}`)].join(', ')],
      [
        'Rounds',
        `${pace.rounds}, with turns of ${pace.turn} ms, after a warm-up of ${pace.warmUp} ms`,
      ],
    ],
  );
}
