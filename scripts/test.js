// Builds the package and runs test suites. Usage: node scripts/test.js [--ci | --slow | suite ...]
import { main, node, run } from './lib/commands.js';
import { chooseSteps, runSteps } from './steps/run.js';
import { CI, QUICK, THOROUGH } from './steps/suites.js';

const GROUPS = new Map([
  ['--ci', CI],
  ['--slow', [...THOROUGH, ...CI]],
]);

const names = process.argv
  .slice(2)
  .flatMap((word) => GROUPS.get(word)?.map(({ name }) => name) ?? word);

await main(async () => {
  const steps = names.length > 0 ? chooseSteps([...THOROUGH, ...CI, ...QUICK], names) : QUICK;
  const purposes = new Set(steps.flatMap(({ setup }) => setup ?? []));
  if (purposes.size > 0) await run(node('scripts/setup.js', ...purposes));
  await runSteps(steps);
});
