// Runs tests/js/specs against the packed package: node tests/js/run.js [target...] [--grep pattern]
import { parseArgs } from 'node:util';
import { startServer } from '../server/index.js';
import { unpackTarball } from '../support/tarball.js';
import { bundleSuite } from './runner/bundle.js';
import { Tally } from './runner/tally.js';
import { TARGETS } from './runner/targets.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { grep: { type: 'string' } },
});
const targets = positionals.length > 0 ? positionals : Object.keys(TARGETS);
const unknown = targets.find((target) => !Object.hasOwn(TARGETS, target));
if (unknown) {
  console.error(`Unknown target "${unknown}". Choose from: ${Object.keys(TARGETS).join(', ')}.`);
  process.exit(2);
}

const { directory, remove } = await unpackTarball();
const { origin, otherOrigin, close } = await startServer({ directory });
const total = new Tally();
try {
  for (const target of targets) {
    console.log(`\n${target}`);
    const tally = new Tally();
    const settings = { target, origin, otherOrigin, directory, grep: values.grep };
    try {
      await TARGETS[target](await bundleSuite(settings), settings, (result) => tally.add(result));
      if (tally.isEmpty) throw new Error('No test matched.');
    } catch (error) {
      tally.add({ outcome: 'failed', title: `The ${target} run`, detail: error.stack });
    }
    console.log(`  ${target}: ${tally}`);
    total.merge(tally);
  }
} finally {
  await close();
  await remove();
}

console.log(`\n${total}`);
process.exitCode = total.failed > 0 || total.passed === 0 ? 1 : 0;
