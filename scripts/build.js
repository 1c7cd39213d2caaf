// Writes pkg/: the WebAssembly modules, one bundle for each entry point, and the types.
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FLAVOURS, bundleEntries } from './build/entries.js';
import { compileModule } from './build/module.js';
import { main, root } from './lib/commands.js';

/** @returns {Promise<Record<string, string>>} */
async function declarations() {
  /** @type {Record<string, string>} */
  const files = {};
  for (const entry of ['index', 'slim', 'core']) {
    const types = await readFile(join(root, 'pkg-template', `${entry}.d.ts`), 'utf8');
    files[`${entry}.d.ts`] = types;
    files[`${entry}.d.cts`] = types.replaceAll('./index.js', './index.cjs');
  }
  return files;
}

await main(async () => {
  /** @type {Record<string, string | Uint8Array>} */
  const files = await declarations();
  await Promise.all(
    FLAVOURS.map(async (flavour) => {
      const built = await compileModule(flavour.crate);
      Object.assign(files, { [flavour.wasmFile]: built.wasm }, await bundleEntries(flavour, built));
    }),
  );
  const output = join(root, 'pkg');
  await rm(output, { recursive: true, force: true });
  await mkdir(output);
  await Promise.all(
    Object.entries(files).map(([name, data]) => writeFile(join(output, name), data)),
  );
  // On stderr, because `npm pack --json` runs this and owns stdout.
  console.error('Wrote pkg/.');
});
