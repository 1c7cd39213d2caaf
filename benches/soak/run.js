// Looks for wrong answers, leaks and steep growth. benches/README.md has the method.
import { main, ScriptError } from '../../scripts/lib/commands.js';
import { readArguments } from '../lib/arguments.js';
import { bundleFile } from '../lib/bundle.js';
import { openSite } from '../lib/site.js';
import { findSteepGrowth } from './growth.js';
import { findLeaks } from './leaks.js';
import { startTransferServers } from './server/index.js';

const USAGE =
  'node benches/soak/run.js [--calls N] [--seed S] [--only calls,clients,growth] [--pkg dir]';

const STEPS = ['calls', 'clients', 'growth'];
const FULL_RUN = 100_000;
const FAULTS_SHOWN = 20;

/**
 * @param {string} option
 * @param {string} text
 * @param {number} most
 */
function wholeNumber(option, text, most) {
  const value = Number(text);
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new ScriptError(`--${option} must be a whole number from 1 to ${most}, not "${text}".`);
}

await main(async () => {
  const options = readArguments(USAGE, {
    calls: { type: 'string', default: String(FULL_RUN) },
    seed: { type: 'string', default: '1' },
    only: { type: 'string' },
  });
  const calls = wholeNumber('calls', options.calls, 5 * FULL_RUN);
  const seed = wholeNumber('seed', options.seed, 2 ** 32 - 1);
  const chosen = options.only?.split(',') ?? STEPS;
  const unknown = chosen.find((name) => !STEPS.includes(name));
  if (unknown !== undefined)
    throw new ScriptError(`No step "${unknown}". Choose from: ${STEPS.join(', ')}`);
  const site = await openSite();
  const transfers = await startTransferServers();

  /** @param {string} step */
  async function findFaults(step) {
    const module = `soak/page/${step}.js`;
    await site.serve(module, await bundleFile(module, options.pkg, { minify: false }));
    if (step === 'growth') return findSteepGrowth(site, module, calls >= FULL_RUN);
    return site.inFreshPage(module, (tab) =>
      findLeaks(tab, step, calls, {
        seed,
        otherOrigin: site.otherOrigin,
        origins: transfers.origins,
      }),
    );
  }

  const reports = [];
  try {
    for (const step of chosen) {
      console.error(`\n== ${step}`);
      const faults = await findFaults(step);
      const heading = `FAILED in ${step}, with --seed ${seed}. Faults: ${faults.length}`;
      if (faults.length > 0) reports.push([heading, ...faults.slice(0, FAULTS_SHOWN)].join('\n  '));
    }
  } finally {
    await site.close();
    await transfers.close();
  }
  if (reports.length > 0) throw new ScriptError(reports.join('\n'));
});
