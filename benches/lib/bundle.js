import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../../scripts/lib/commands.js';

export const BENCHES = join(root, 'benches');

/**
 * One minified browser module, as an app's production build would make it.
 * @param {import('esbuild').BuildOptions} options
 */
export async function bundle(options) {
  const { outputFiles } = await build({
    absWorkingDir: BENCHES,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    ...options,
    write: false,
  });
  return outputFiles[0].contents;
}

/**
 * @param {string} path From benches/.
 * @param {string} pkg The folder that `far-fetch-wasm` stands for.
 * @param {import('esbuild').BuildOptions} [options]
 */
export const bundleFile = (path, pkg, options) =>
  bundle({
    entryPoints: [path],
    alias: {
      'far-fetch-wasm': join(pkg, 'index.js'),
      'far-fetch-wasm/core': join(pkg, 'core.js'),
      'far-fetch-wasm/slim': join(pkg, 'slim.js'),
      'far-fetch-wasm/uploads': join(pkg, 'uploads.js'),
    },
    ...options,
  });
