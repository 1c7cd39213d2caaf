// Runs tests/js/specs against the packed package: node tests/js/run.js [target | group ...] [--grep pattern]
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { startServer } from '../server/index.js';
import { unpackTarball } from '../support/tarball.js';
import { SPEC_TARGETS } from '../support/target-names.js';
import { bundleSuite } from './runner/bundle.js';
import { Tally } from './runner/tally.js';
import { TARGETS } from './runner/targets.js';

/** `core` is a Chromium page with another entry and fewer specs. */
const CORE = {
  target: 'chromium',
  entry: 'far-fetch-wasm/core',
  specs: fileURLToPath(new URL('core', import.meta.url)),
};

const GROUPS = new Map(Object.entries(SPEC_TARGETS));
const KNOWN = Object.values(SPEC_TARGETS).flat();

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { grep: { type: 'string' } },
});
const chosen = positionals.flatMap((name) => GROUPS.get(name) ?? name);
const names = chosen.length > 0 ? chosen : KNOWN;
const unknown = names.find((name) => !KNOWN.includes(name));
if (unknown) {
  console.error(`Unknown target "${unknown}". Choose from: ${KNOWN.join(', ')}.`);
  process.exit(2);
}

const { directory, remove } = await unpackTarball();
const { origin, otherOrigin, close } = await startServer({ directory });
const total = new Tally();
try {
  for (const name of names) {
    console.log(`\n${name}`);
    const tally = new Tally();
    const settings = {
      ...(name === 'core' ? CORE : { target: name }),
      origin,
      otherOrigin,
      directory,
      grep: values.grep,
    };
    try {
      const run = TARGETS[settings.target];
      await run(await bundleSuite(settings), settings, (result) => tally.add(result));
      // A pattern may well match none of the few specs that core runs.
      if (tally.isEmpty && !(values.grep && name === 'core')) throw new Error('No test matched.');
    } catch (error) {
      tally.add({ outcome: 'failed', title: `The ${name} run`, detail: error.stack });
    }
    console.log(`  ${name}: ${tally}`);
    total.merge(name, tally);
  }
} finally {
  await close();
  await remove();
}

console.log(`\n${total}`);
// Said again, since the end of a long log may be all that is read.
for (const title of total.failedTitles) console.log(`  FAILED in ${title}`);
process.exitCode = total.failed > 0 || total.passed === 0 ? 1 : 0;
