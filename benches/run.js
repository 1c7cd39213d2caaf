// Measures FarFetch beside its peers. benches/README.md has the method.
import { main, ScriptError } from '../scripts/lib/commands.js';
import { ensureNpmDependencies } from '../scripts/setup/npm-dependencies.js';
import { builtPackage, readArguments } from './lib/arguments.js';
import { BENCHES } from './lib/bundle.js';
import { openSite } from './lib/site.js';
import { writeDocument } from './report/document.js';
import { judge } from './report/results.js';
import { figuresTable, targetsTable } from './report/tables.js';
import { ROWS } from './rows.js';

const USAGE = 'node benches/run.js [--only row,row] [--quick] [--pkg dir] [--beside dir] [--write]';

const FULL_PACE = { rounds: 60, warmUp: 1000, turn: 150 };
const QUICK_PACE = { rounds: 5, warmUp: 300, turn: 60 };

await main(async () => {
  const { only, quick, write, pkg, beside } = readArguments(USAGE, {
    only: { type: 'string' },
    beside: { type: 'string' },
    quick: { type: 'boolean' },
    write: { type: 'boolean' },
  });
  const names = only?.split(',') ?? Object.keys(ROWS);
  const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined) {
    throw new ScriptError(`No row "${unknown}". Choose from: ${Object.keys(ROWS).join(', ')}`);
  }
  if (write && (only || quick || beside)) {
    throw new ScriptError(
      '--write publishes a whole run, so it takes no --only, --quick or --beside.',
    );
  }

  ensureNpmDependencies(BENCHES);
  const builds = { pkg, beside: beside && builtPackage(beside) };
  const bench = { ...builds, site: await openSite(), pace: quick ? QUICK_PACE : FULL_PACE };
  try {
    const results = [];
    for (const name of names) {
      const result = judge(ROWS[name], await ROWS[name].measure(bench));
      console.log(await figuresTable(result));
      results.push(result);
    }
    console.log(await targetsTable(results));
    if (write) await writeDocument(results, bench);
  } finally {
    await bench.site.close();
  }
});
