// Checks the sources; needs no build. Usage: node scripts/lint.js [check ...]
import { main } from './lib/commands.js';
import { runTool } from './lib/npm-tools.js';
import { runSteps } from './lib/steps.js';
import { checkLayers } from './lint/layers.js';
import { checkLockFiles } from './lint/lock-files.js';
import { clippy, rustdoc, rustfmt } from './lint/rust.js';

const CHECKS = {
  locks: checkLockFiles,
  layers: checkLayers,
  prettier: () => runTool('prettier', 'prettier', '--check', '.'),
  oxlint: () => runTool('oxlint', 'oxlint', '--deny-warnings'),
  tsc: () => runTool('typescript', 'tsc', '--project', 'tsconfig.json'),
  rustfmt,
  clippy,
  rustdoc,
};

await main(() => runSteps(CHECKS, process.argv.slice(2)));
