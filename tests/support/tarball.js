import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const run = promisify(execFile);
const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Packs what is in `pkg/` now, and unpacks it as `node_modules/<name>` of a temporary directory.
 * @returns {Promise<{ directory: string, tarball: string, packageDirectory: string, remove(): Promise<void> }>}
 */
export async function unpackTarball() {
  const manifest = JSON.parse(await readFile(join(ROOT, 'package.json'), 'utf8'));
  if (!existsSync(join(ROOT, manifest.module))) {
    throw new Error('The package is not built: run `npm run build` first.');
  }
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-'));
  const remove = () => rm(directory, { recursive: true, force: true });
  try {
    const tarball = await pack(manifest, directory);
    const packageDirectory = join(directory, 'node_modules', manifest.name);
    await mkdir(packageDirectory, { recursive: true });
    await run('tar', ['-xzf', tarball, '-C', packageDirectory, '--strip-components=1']);
    return { directory, tarball, packageDirectory, remove };
  } catch (error) {
    await remove();
    throw error;
  }
}

/**
 * npm 10 runs `prepare` in spite of `--ignore-scripts`, so this packs a copy that has none.
 * @param {{ files: string[], scripts?: Record<string, string> }} manifest
 * @param {string} destination
 */
async function pack(manifest, destination) {
  const copy = join(destination, 'source');
  await mkdir(copy);
  for (const name of [...manifest.files, 'README.md']) {
    if (existsSync(join(ROOT, name)))
      await cp(join(ROOT, name), join(copy, name), { recursive: true });
  }
  const scripts = { ...manifest.scripts, prepare: undefined };
  await writeFile(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts }, null, 2));
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', '..'], {
    cwd: copy,
    shell: process.platform === 'win32',
  });
  await rm(copy, { recursive: true });
  const tarball = (await readdir(destination)).find((name) => name.endsWith('.tgz'));
  if (!tarball) throw new Error('`npm pack` wrote no tarball.');
  return join(destination, tarball);
}
