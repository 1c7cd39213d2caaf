// Looks for wrong answers, leaks and steep growth. docs/development.md has the method.
import { main, ScriptError } from '../../scripts/lib/commands.js';
import { runSteps } from '../../scripts/lib/steps.js';
import { readArguments } from '../lib/arguments.js';
import { bundleFile } from '../lib/bundle.js';
import { openSite } from '../lib/site.js';
import { findSteepGrowth } from './growth.js';
import { findLeaks } from './leaks.js';

const USAGE =
  'node benches/soak/run.js [--calls N] [--seed S] [--only calls,clients,growth] [--pkg dir]';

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
  const site = await openSite();

  /** @type {(module: string, findFaults: (module: string) => Promise<string[]>) => () => Promise<void>} */
  const step = (module, findFaults) => async () => {
    await site.serve(module, await bundleFile(module, options.pkg, { minify: false }));
    const faults = await findFaults(module);
    if (faults.length === 0) return;
    const heading = `Faults with --seed ${seed}: ${faults.length}`;
    throw new ScriptError([heading, ...faults.slice(0, FAULTS_SHOWN)].join('\n  '));
  };

  /** @param {string} noun */
  const leakStep = (noun) =>
    step(`soak/page/${noun}.js`, (module) =>
      site.inFreshPage(module, (tab) =>
        findLeaks(tab, noun, calls, { seed, otherOrigin: site.otherOrigin }),
      ),
    );

  const steps = {
    calls: leakStep('calls'),
    clients: leakStep('clients'),
    growth: step('soak/page/growth.js', (module) =>
      findSteepGrowth(site, module, calls >= FULL_RUN),
    ),
  };
  await runSteps(steps, options.only?.split(',') ?? []).finally(site.close);
});
