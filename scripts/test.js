// Builds the package and runs test suites. Usage: node scripts/test.js [--ci | --slow | suite ...]
import { main } from './lib/commands.js';
import { chooseSteps, runSteps } from './steps/run.js';
import { CI, QUICK, THOROUGH } from './steps/suites.js';

const GROUPS = new Map([
  ['--ci', CI],
  ['--slow', [...THOROUGH, ...CI]],
]);

const names = process.argv
  .slice(2)
  .flatMap((word) => GROUPS.get(word)?.map(({ name }) => name) ?? word);

await main(() =>
  runSteps(names.length > 0 ? chooseSteps([...THOROUGH, ...CI, ...QUICK], names) : QUICK),
);
