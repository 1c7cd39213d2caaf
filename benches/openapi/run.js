// Times the compiler on 50 calls of GitHub's API, beside openapi-fetch: node benches/openapi/run.js
import { spawnSync } from 'node:child_process';
import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { main, node, outputOf, root, ScriptError } from '../../scripts/lib/commands.js';
import { ensureNpmDependencies } from '../../scripts/setup/npm-dependencies.js';
import { readArguments } from '../lib/arguments.js';
import { BENCHES } from '../lib/bundle.js';
import { summarise } from '../lib/statistics.js';
import { interleave } from '../page/rounds.js';
import { threeDigits } from '../report/results.js';
import { table } from '../report/tables.js';
import { PROGRAMS } from './programs.js';

const ROUNDS = 15;
const COMPILERS = [BENCHES, root].map((folder) => join(folder, 'node_modules/typescript/bin/tsc'));

/**
 * @param {string} folder
 * @param {string} source
 * @param {string} pkg
 */
async function writeProject(folder, source, pkg) {
  const compilerOptions = {
    noEmit: true,
    strict: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'preserve',
    types: [],
    paths: {
      'far-fetch-wasm': [join(pkg, 'index.d.ts')],
      'far-fetch-wasm/openapi': [join(pkg, 'openapi/index.d.ts')],
    },
  };
  await mkdir(folder);
  await symlink(join(BENCHES, 'node_modules'), join(folder, 'node_modules'), 'junction');
  await writeFile(join(folder, 'calls.ts'), source);
  await writeFile(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
}

/**
 * Seconds: of the whole process, and of its check alone.
 * @param {string} tsc
 * @param {string} cwd
 */
function timeCompiler(tsc, cwd) {
  const start = performance.now();
  const args = [tsc, '--extendedDiagnostics'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new ScriptError(`The calls do not compile:\n${stdout}`);
  const check = Number(/^Check time:\s+([\d.]+)s/m.exec(stdout)?.[1]);
  return { whole: (performance.now() - start) / 1000, check };
}

/**
 * A line of the table for each program.
 * @param {string} tsc
 * @param {Record<string, string>} folders By the program's name.
 */
async function compare(tsc, folders) {
  const names = Object.keys(folders);
  const times = await interleave(names, ROUNDS, async (name) => timeCompiler(tsc, folders[name]));
  const version = outputOf(node(tsc, '--version'))?.replace('Version ', '') ?? '';
  const peer = times[names[names.length - 1]];
  return names.map((name) => {
    const figures = /** @type {const} */ (['whole', 'check']).flatMap((part) => [
      times[name].map((time) => time[part]),
      times[name].map((time, round) => time[part] / peer[round][part]),
    ]);
    return [version, name, ...figures.map((values) => threeDigits(summarise(values).median))];
  });
}

await main(async () => {
  const { pkg } = readArguments('node benches/openapi/run.js [--pkg dir]', {});
  ensureNpmDependencies(BENCHES);
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-types-'));
  try {
    /** @type {Record<string, string>} */
    const folders = {};
    for (const [index, [name, source]] of Object.entries(PROGRAMS).entries()) {
      folders[name] = join(directory, `${index}`);
      await writeProject(folders[name], source, pkg);
    }
    const lines = [];
    for (const tsc of COMPILERS) lines.push(...(await compare(tsc, folders)));
    const heads = ['TypeScript', 'Client', 'Whole run, s', 'Ratio', 'Check alone, s', 'Ratio'];
    console.log(await table(heads, lines));
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
});
