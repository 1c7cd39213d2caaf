// The test suites. Each list has its longest steps first, so that no core idles at the end.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { SPEC_TARGETS, TRANSFER_TARGETS } from '../../tests/support/target-names.js';
import { node, root, ScriptError } from '../lib/commands.js';
import { tool } from '../lib/npm-tools.js';
import { COMPILING_MINUTES } from './run.js';

/** @import { Step } from './run.js' */

/** @type {(name: string, ...commands: string[][]) => Step} */
const compiling = (name, ...commands) => ({ name, commands, minutes: COMPILING_MINUTES });

const BUILD = compiling('build', node('scripts/build.js'));

/** @type {(name: string, ...commands: string[][]) => Step} */
const onPackage = (name, ...commands) => ({ name, commands, minutes: 10, needs: BUILD });

/** @type {(name: string, ...commands: string[][]) => Step} */
const compilingOnPackage = (name, ...commands) => ({
  ...compiling(name, ...commands),
  needs: BUILD,
});

/** @type {(setup: string[], ...steps: Step[]) => Step[]} */
const withSetup = (setup, ...steps) => steps.map((step) => ({ ...step, setup }));

/** @param {string[]} files */
const nodeTest = (...files) =>
  node('--test', '--test-concurrency=1', '--test-reporter=spec', ...files);

/**
 * Lists the files itself, since `node --test` takes a folder on Node 20 but not on later versions.
 * @param {string} folder
 */
function testsIn(folder) {
  const files = readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `${folder}/${name}`);
  if (files.length === 0) throw new ScriptError(`No *.test.js file in ${folder}.`);
  return nodeTest(...files);
}

/** @type {(suite: string, targets: string[]) => Step[]} */
const specs = (suite, targets) =>
  targets.map((target) => onPackage(`${suite}:${target}`, node('tests/js/run.js', target)));

/** @type {(suite: string, targets: string[], ...flags: string[]) => Step[]} */
const transfers = (suite, targets, ...flags) =>
  targets.map((target) => {
    const step = target === 'rust' ? compilingOnPackage : onPackage;
    return step(`${suite}:${target}`, node('tests/transfers/run.js', target, ...flags));
  });

/** @param {string} name */
const typeCheck = (name) => tool('typescript', 'tsc', '--project', `tests/types/${name}`);

const NATIVE_BASE_TESTS = ['cargo', 'test', '--locked', '--package', 'native-base-tests'];
const OWN_TLS_TESTS = [...NATIVE_BASE_TESTS, '--features', 'own-tls', '--test', 'own-tls'];

/** What `npm test` runs. */
export const QUICK = [
  compiling('rust', node('scripts/test-rust-native.js')),
  compiling('rust-browser', node('scripts/test-rust-browser.js')),
  ...specs('js', SPEC_TARGETS.quick),
  onPackage('types', typeCheck('tsconfig.json'), typeCheck('tsconfig.bundler.json')),
];

/** What `.ci/run` adds. */
export const CI = [
  compiling('features', testsIn('tests/features'), NATIVE_BASE_TESTS, OWN_TLS_TESTS),
  compiling('sdk', node('scripts/test-sdk.js')),
  ...withSetup(['browsers'], ...specs('js-others', SPEC_TARGETS.others)),
  ...withSetup(['browsers', 'minio'], ...transfers('buckets', TRANSFER_TARGETS, '--buckets')),
  ...withSetup(['browsers'], ...transfers('transfers', TRANSFER_TARGETS)),
  onPackage('soak', node('benches/soak/run.js', '--calls', '5000')),
  ...withSetup(
    ['minio'],
    onPackage('queue', nodeTest('tests/queue/all.js')),
    onPackage('playground', testsIn('tests/playground')),
    compilingOnPackage('buckets:manual', testsIn('tests/bucket-manual')),
  ),
  ...withSetup(
    ['openapi'],
    compilingOnPackage('docs', testsIn('tests/docs')),
    onPackage('openapi', testsIn('tests/openapi')),
  ),
  ...withSetup(
    ['browsers'],
    onPackage('quick-consumers', testsIn('tests/consumers/quick')),
    onPackage('pages', nodeTest('tests/pages/all.js')),
  ),
  compilingOnPackage('size', node('benches/size.js')),
  { name: 'scripts', commands: [testsIn('tests/scripts')], minutes: 10 },
];

/** What `.ci/run --all` adds to that. */
export const THOROUGH = [
  ...withSetup(
    ['browsers', 'seaweedfs'],
    ...transfers('seaweedfs', TRANSFER_TARGETS, '--buckets', '--seaweedfs'),
  ),
  { ...onPackage('examples', testsIn('tests/examples')), minutes: 40 },
  { ...onPackage('slow-consumers', testsIn('tests/consumers/slow')), minutes: 40 },
];
