// Checks that ten times the input costs about ten times as much; a quadratic step would cost 100.
import { summarise } from '../lib/statistics.js';
import { threeDigits } from '../report/results.js';
import { table } from '../report/tables.js';

const USUAL = {
  'query keys': 100,
  "default query and call's query": 2000,
  headers: 30,
  files: 30,
  'queued calls': 200,
  'tokens in flight': 800,
  'body bytes': 1e6,
};

const MOST_GROWTH = 20;

/** Wasm memory grows by whole pages, so a small input can seem to need nothing. */
const MEMORY_SLACK = 4 * 65_536;

/**
 * Prints the figures, and returns the faults.
 * @param {import('../lib/site.js').Site} site
 * @param {string} module
 * @param {boolean} judgesTime
 */
export async function findSteepGrowth(site, module, judgesTime) {
  const pace = { rounds: judgesTime ? 15 : 2, warmUp: judgesTime ? 500 : 50, turn: 100 };
  const lines = [];
  const faults = [];
  for (const [name, usual] of Object.entries(USUAL)) {
    const { bytes, times } = await site.inFreshPage(module, ({ call }) =>
      call('measure', { name, usual, pace }),
    );
    const [time, tenfoldTime] = [times.usual, times.tenfold].map((all) => summarise(all).median);
    const ratio = tenfoldTime / time;
    const figures = [time, tenfoldTime, ratio, bytes.usual / 1000, bytes.tenfold / 1000];
    lines.push([`${usual} ${name}`, ...figures.map(threeDigits)]);
    if (judgesTime && ratio > MOST_GROWTH) {
      faults.push(`Ten times the ${name} took ${threeDigits(ratio)} times as long`);
    }
    if (!(bytes.tenfold <= bytes.usual * MOST_GROWTH + MEMORY_SLACK)) {
      faults.push(`Ten times the ${name} took ${bytes.tenfold} bytes, against ${bytes.usual}`);
    }
  }
  console.log(await table(['Usual', 'ms', 'ms at 10×', 'Ratio', 'KB', 'KB at 10×'], lines));
  if (!judgesTime) console.log('Times are judged only in a full run.');
  return faults;
}
