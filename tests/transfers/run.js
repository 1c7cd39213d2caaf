// Runs the transfer tests: node tests/transfers/run.js [target...] [--grep pattern] [--large] [--buckets [--seaweedfs]]
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { run } from '../../scripts/lib/commands.js';
import { startMinio } from '../../scripts/lib/minio.js';
import { startSeaweed } from '../../scripts/lib/seaweedfs.js';
import { rustEnvironment } from '../../scripts/lib/toolchain.js';
import { bundleSuite } from '../js/runner/bundle.js';
import { Tally } from '../js/runner/tally.js';
import { TARGETS } from '../js/runner/targets.js';
import { unpackTarball } from '../support/tarball.js';
import { TRANSFER_TARGETS } from '../support/target-names.js';
import { startRig } from './rig/index.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    grep: { type: 'string' },
    large: { type: 'boolean' },
    buckets: { type: 'boolean' },
    seaweedfs: { type: 'boolean' },
  },
});
const { grep, large, buckets, seaweedfs } = values;
const targets = positionals.length > 0 ? positionals : TRANSFER_TARGETS;
const unknown = targets.find((target) => !TRANSFER_TARGETS.includes(target));
if (unknown) {
  console.error(`Unknown target "${unknown}". Choose from: ${TRANSFER_TARGETS.join(', ')}.`);
  process.exit(2);
}

const folder = (buckets && 'buckets') || (large && 'large') || 'specs';
const store = buckets ? await (seaweedfs ? startSeaweed() : startMinio()) : undefined;
const { directory, remove } = await unpackTarball();
const { origin, otherOrigin, close } = await startRig({ directory, store });

async function runJavaScript(target) {
  const specs = fileURLToPath(new URL(folder, import.meta.url));
  const settings = { target, origin, otherOrigin, directory, grep, specs, store: store?.name };
  const tally = new Tally();
  await TARGETS[target](await bundleSuite(settings), settings, (result) => {
    if (result.outcome) tally.add(result);
  });
  console.log(`  ${target}: ${tally}`);
  for (const title of tally.failedTitles) console.log(`  FAILED in ${target}: ${title}`);
  if (tally.failed > 0 || tally.passed === 0) throw new Error('Not every test passed.');
}

function runRust() {
  const cargo = ['cargo', 'test', '--locked', '--features', 'native', '--test', 'transfers'];
  // Memory is measured for the whole process, so the large tests take turns.
  const bySize = large ? ['--test-threads=1'] : ['--skip', 'large::'];
  const byProtocol = buckets ? [] : ['--skip', 'bucket'];
  const wanted = `${large ? 'large::' : ''}${buckets ? 'bucket' : ''}`;
  const chosen = [grep ?? wanted, ...bySize, ...byProtocol];
  return run([...cargo, '--', '--ignored', ...chosen], {
    env: { ...rustEnvironment(), TRANSFER_RIG: origin },
  });
}

const failed = [];
try {
  for (const target of targets) {
    console.log(`\n${target}`);
    await (target === 'rust' ? runRust() : runJavaScript(target)).catch((error) => {
      console.log(`  ${error.message}`);
      failed.push(target);
    });
  }
} finally {
  await close();
  await store?.close();
  await remove();
}

console.log(failed.length > 0 ? `\nFailed: ${failed.join(', ')}` : '\nEvery target passed.');
process.exitCode = failed.length > 0 ? 1 : 0;
