import assert from 'node:assert/strict';
import { symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { root } from '../../scripts/lib/commands.js';
import { generateTypes, PLAYGROUND } from '../openapi/generate.js';
import { unpackTarball } from '../support/tarball.js';
import { runCompiler, TSC } from '../support/typescript.js';
import { blocks, RUNS_ITS_TYPESCRIPT } from './pages.js';

const { directory, remove } = await unpackTarball();
after(remove);
await symlink(join(root, 'node_modules/zod'), join(directory, 'node_modules/zod'), 'junction');
await generateTypes(PLAYGROUND, join(directory, 'api.d.ts'));

const GIVEN_NAMES = `
declare global {
  const api: import('far-fetch-wasm/openapi').TypedClient<import('./api.js').paths>;
  const ff: import('far-fetch-wasm').FarFetch;
  const file: File;
}
export {};`;

/** The compiler's complaints. Each example is compiled alone, since one may add to the types. */
async function complaintsAbout(code) {
  await writeFile(join(directory, 'example.mts'), code);
  return runCompiler(TSC, directory, ['--noEmit', '--module', 'nodenext', 'example.mts']);
}

const examples = blocks.filter(({ language }) => language === 'ts');
for (const { page, line, code } of examples) {
  const source = page === RUNS_ITS_TYPESCRIPT ? code + GIVEN_NAMES : code;
  test(`${page}:${line} compiles`, async () => assert.equal(await complaintsAbout(source), null));
}

test('examples are found, and a wrong one fails', async () => {
  assert.notEqual(examples.length, 0);
  const wrong = "import FarFetch from 'far-fetch-wasm';\nnew FarFetch({ timeout: '5s' });";
  assert.match(await complaintsAbout(wrong), /example\.mts\(2,/);
});
