// Runs test suites against the built package. Usage: node scripts/test.js [--slow | suite ...]
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { main, root, run, ScriptError } from './lib/commands.js';
import { runSteps } from './lib/steps.js';
import { rustEnvironment } from './lib/toolchain.js';
import { runTool } from './lib/npm-tools.js';

/** @param {string[]} args */
const node = (...args) => run([process.execPath, ...args], { env: rustEnvironment() });

/**
 * Lists the files itself, since `node --test` takes a folder on Node 20 but not on later versions.
 * @param {string} folder
 */
function nodeTests(folder) {
  const files = readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `${folder}/${name}`);
  if (files.length === 0) throw new ScriptError(`No *.test.js file in ${folder}.`);
  return node('--test', '--test-concurrency=1', '--test-reporter=spec', ...files);
}

const QUICK = {
  rust: () => node('scripts/test-rust-native.js'),
  'rust-browser': () => node('scripts/test-rust-browser.js'),
  js: () => node('tests/js/run.js', 'quick'),
  pages: () => nodeTests('tests/pages'),
  docs: () => nodeTests('tests/docs'),
  types: async () => {
    await runTool('typescript', 'tsc', '--project', 'tests/types/tsconfig.json');
    await runTool('typescript', 'tsc', '--project', 'tests/types/tsconfig.bundler.json');
  },
  'quick-consumers': () => nodeTests('tests/consumers/quick'),
};

const SLOW = {
  'js-others': () => node('tests/js/run.js', 'others'),
  playground: () => nodeTests('tests/playground'),
  transfers: () => node('tests/transfers/run.js'),
  'slow-consumers': () => nodeTests('tests/consumers/slow'),
  examples: () => nodeTests('tests/examples'),
};

const chosen = process.argv
  .slice(2)
  .flatMap((name) => (name === '--slow' ? Object.keys(SLOW) : name));
await main(() => runSteps({ ...QUICK, ...SLOW }, chosen.length > 0 ? chosen : Object.keys(QUICK)));
