// Checks the sources; needs no build. Usage: node scripts/lint.js [check ...]
import { main, node } from './lib/commands.js';
import { tool } from './lib/npm-tools.js';
import { rustEnvironment } from './lib/toolchain.js';
import { clippy, rustdoc, rustfmt } from './lint/rust.js';
import { chooseSteps, COMPILING_MINUTES, runSteps } from './steps/run.js';

const env = { ...rustEnvironment(), RUSTDOCFLAGS: '-D warnings' };

/** @type {(name: string, ...commands: string[][]) => import('./steps/run.js').Step} */
const check = (name, ...commands) => ({ name, commands, env, minutes: 5 });

const CHECKS = [
  { ...check('clippy', ...clippy()), minutes: COMPILING_MINUTES },
  check('prettier', tool('prettier', 'prettier', '--check', '.')),
  check('oxlint', tool('oxlint', 'oxlint', '--deny-warnings')),
  check('tsc', tool('typescript', 'tsc', '--project', 'tsconfig.json')),
  check('rustfmt', ...rustfmt()),
  check('locks', node('scripts/lint/lock-files.js')),
  { ...check('rustdoc', ...rustdoc()), minutes: COMPILING_MINUTES },
];

const names = process.argv.slice(2);
await main(() => runSteps(names.length > 0 ? chooseSteps(CHECKS, names) : CHECKS));
