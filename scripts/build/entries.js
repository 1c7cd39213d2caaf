// Bundles each entry point of pkg-template/ with the glue into one file.
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../lib/commands.js';
import { inlineModule } from './inline.js';

/**
 * One WebAssembly module, and the files that are made from it.
 * @typedef {object} Flavour
 * @property {string} crate
 * @property {string} wasmFile
 * @property {string} client The file of its class.
 * @property {Record<string, string>} files Each with its entry in pkg-template/entries.
 */

/** @type {Flavour[]} */
export const FLAVOURS = [
  {
    crate: 'bindings',
    wasmFile: 'far-fetch.wasm',
    client: 'full-client.js',
    files: {
      'index.js': 'index.js',
      'index.cjs': 'index.js',
      'slim.js': 'slim.js',
      'slim.cjs': 'slim.js',
      'workerd.js': 'workerd.js',
    },
  },
  {
    crate: 'bindings/core',
    wasmFile: 'core.wasm',
    client: 'core-client.js',
    files: { 'core.js': 'index.js', 'core.cjs': 'index.js', 'core-workerd.js': 'workerd.js' },
  },
];

/** The files that have no WebAssembly, each with its entry. */
const PLAIN_FILES = {
  'openapi/index.js': 'openapi.js',
  'openapi/index.cjs': 'openapi.js',
  'uploads.js': 'uploads.js',
  'uploads.cjs': 'uploads.js',
};

// Jest's jsdom environment hides these two globals. Bundlers leave `module.require` alone.
const COMMONJS_PROLOGUE = `'use strict';
const { TextDecoder, TextEncoder } = globalThis.TextEncoder ? globalThis : module.require('util');`;

/**
 * Supplies the modules that pkg-template/generated.d.ts declares.
 * @param {Flavour} flavour
 * @param {Record<string, string>} sources
 * @returns {import('esbuild').Plugin}
 */
const generated = ({ wasmFile, client }, sources) => ({
  name: 'generated',
  setup(bundler) {
    bundler.onResolve({ filter: /^#/ }, ({ path }) => {
      if (path === '#wasm-module') return { path: `./${wasmFile}`, external: true };
      if (path === '#client') return { path: join(root, 'pkg-template', client) };
      return { path, namespace: 'generated' };
    });
    bundler.onLoad({ filter: /^#/ }, ({ path }) => ({ contents: sources[path] }));
  },
});

/**
 * @param {Flavour} flavour
 * @param {import('./module.js').Built} built
 * @returns {Promise<Record<string, string>>}
 */
export async function bundleEntries(flavour, { wasm, glue }) {
  const text = inlineModule(wasm);
  const bundles = Object.entries(flavour.files).map(async ([file, entry]) => {
    const isCommonJS = file.endsWith('.cjs');
    const here = isCommonJS ? "module.require('url').pathToFileURL(__filename)" : 'import.meta.url';
    const sources = {
      '#glue': glue,
      '#wasm-text': text,
      '#wasm-address': `export default () => new URL('./${flavour.wasmFile}', ${here});`,
    };
    const { outputFiles } = await build({
      absWorkingDir: root,
      entryPoints: [join('pkg-template', 'entries', entry)],
      bundle: true,
      write: false,
      format: isCommonJS ? 'cjs' : 'esm',
      target: 'es2022',
      banner: { js: isCommonJS ? COMMONJS_PROLOGUE : '' },
      plugins: [generated(flavour, sources)],
      logOverride: { 'empty-import-meta': 'silent', 'commonjs-variable-in-esm': 'silent' },
    });
    return [file, outputFiles[0].text];
  });
  return Object.fromEntries(await Promise.all(bundles));
}

/** @returns {Promise<Record<string, string>>} */
export async function bundlePlainEntries() {
  const bundles = Object.entries(PLAIN_FILES).map(async ([file, entry]) => {
    const { outputFiles } = await build({
      absWorkingDir: root,
      entryPoints: [join('pkg-template', 'entries', entry)],
      bundle: true,
      write: false,
      format: file.endsWith('.cjs') ? 'cjs' : 'esm',
      target: 'es2022',
    });
    return [file, outputFiles[0].text];
  });
  return Object.fromEntries(await Promise.all(bundles));
}
