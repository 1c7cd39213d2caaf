// Writes pkg/: the WebAssembly modules, one bundle for each entry point, and the types.
import { mkdir, readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FLAVOURS, bundleEntries, bundlePlainEntries } from './build/entries.js';
import { compileModule } from './build/module.js';
import { main, root } from './lib/commands.js';

/** @returns {Promise<Record<string, string>>} */
async function declarations() {
  /** @type {Record<string, string>} */
  const files = {};
  const template = join(root, 'pkg-template');
  const openAPI = (await readdir(join(template, 'openapi'))).map((name) => `openapi/${name}`);
  for (const file of ['index.d.ts', 'slim.d.ts', 'core.d.ts', 'uploads.d.ts', ...openAPI]) {
    const types = await readFile(join(template, file), 'utf8');
    files[file] = types;
    files[file.replace(/ts$/, 'cts')] = types.replaceAll(".js';", ".cjs';");
  }
  return files;
}

await main(async () => {
  /** @type {Record<string, string | Uint8Array>} */
  const files = { ...(await declarations()), ...(await bundlePlainEntries()) };
  await Promise.all(
    FLAVOURS.map(async (flavour) => {
      const built = await compileModule(flavour.crate);
      Object.assign(files, { [flavour.wasmFile]: built.wasm }, await bundleEntries(flavour, built));
    }),
  );
  const output = join(root, 'pkg');
  await rm(output, { recursive: true, force: true });
  await mkdir(join(output, 'openapi'), { recursive: true });
  await Promise.all(
    Object.entries(files).map(([name, data]) => writeFile(join(output, name), data)),
  );
  // On stderr, because `npm pack --json` runs this and owns stdout.
  console.error('Wrote pkg/.');
});
