import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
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
    const tarball = await pack(directory);
    const packageDirectory = join(directory, 'node_modules', manifest.name);
    await mkdir(packageDirectory, { recursive: true });
    await run('tar', ['-xzf', tarball, '-C', packageDirectory, '--strip-components=1']);
    return { directory, tarball, packageDirectory, remove };
  } catch (error) {
    await remove();
    throw error;
  }
}

/** @param {string} destination */
async function pack(destination) {
  // With scripts, `prepack` would build again.
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', destination], {
    cwd: ROOT,
    shell: process.platform === 'win32',
  });
  const tarball = (await readdir(destination)).find((name) => name.endsWith('.tgz'));
  if (!tarball) throw new Error('`npm pack` wrote no tarball.');
  return join(destination, tarball);
}
