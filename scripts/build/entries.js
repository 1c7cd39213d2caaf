// Bundles each entry point of pkg-template/ with the glue into one file.
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../lib/commands.js';
import { inlineModule } from './inline.js';

const FILES = ['index.js', 'index.cjs', 'slim.js', 'slim.cjs', 'workerd.js'];

// Jest's jsdom environment hides these two globals. Bundlers leave `module.require` alone.
const COMMONJS_PROLOGUE = `'use strict';
const { TextDecoder, TextEncoder } = globalThis.TextEncoder ? globalThis : module.require('util');`;

/**
 * Supplies the modules that pkg-template/generated.d.ts declares.
 * @param {Record<string, string>} sources
 * @returns {import('esbuild').Plugin}
 */
const generated = (sources) => ({
  name: 'generated',
  setup(bundler) {
    bundler.onResolve({ filter: /^#/ }, ({ path }) =>
      path === '#wasm-module'
        ? { path: './far-fetch.wasm', external: true }
        : { path, namespace: 'generated' },
    );
    bundler.onLoad({ filter: /^#/ }, ({ path }) => ({ contents: sources[path] }));
  },
});

/**
 * @param {Uint8Array} wasm
 * @param {string} glue
 * @returns {Promise<Record<string, string>>}
 */
export async function bundleEntries(wasm, glue) {
  const text = inlineModule(wasm);
  const bundles = FILES.map(async (file) => {
    const isCommonJS = file.endsWith('.cjs');
    const here = isCommonJS ? "module.require('url').pathToFileURL(__filename)" : 'import.meta.url';
    const sources = {
      // Without its own loader, which would make bundlers look for a file that is not there.
      '#glue': glue.replace(', __wbg_init as default', ''),
      '#wasm-text': text,
      '#wasm-address': `export default () => new URL('./far-fetch.wasm', ${here});`,
    };
    const { outputFiles } = await build({
      absWorkingDir: root,
      entryPoints: [join('pkg-template', 'entries', file.replace('.cjs', '.js'))],
      bundle: true,
      write: false,
      format: isCommonJS ? 'cjs' : 'esm',
      target: 'es2022',
      banner: { js: isCommonJS ? COMMONJS_PROLOGUE : '' },
      plugins: [generated(sources)],
      logOverride: { 'empty-import-meta': 'silent', 'commonjs-variable-in-esm': 'silent' },
    });
    return [file, outputFiles[0].text];
  });
  return Object.fromEntries(await Promise.all(bundles));
}
