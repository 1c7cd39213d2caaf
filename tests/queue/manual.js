// Makes pages of the examples in docs/queue.md.
import { buildSync } from 'esbuild';
import { root } from '../../scripts/lib/commands.js';
import { blocks } from '../docs/pages.js';

const imports = { 'far-fetch-wasm': '/pkg/index.js', 'far-fetch-wasm/uploads': '/pkg/uploads.js' };

export const exampleIn = (wanted) =>
  blocks.find(({ page, language }) => page === 'docs/queue.md' && language === wanted).code;

export function pageWith(markup, code) {
  const { outputFiles } = buildSync({
    stdin: { contents: code, loader: 'jsx', resolveDir: root },
    bundle: true,
    external: Object.keys(imports),
    format: 'esm',
    jsx: 'automatic',
    write: false,
  });
  return `<!doctype html><meta charset="utf-8" />${markup}
    <script type="importmap">${JSON.stringify({ imports })}</script>
    <script type="module">${outputFiles[0].text}</script>`;
}
