import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync, transformSync } from 'esbuild';
import { startPlayground } from '../../www/server/index.js';
import { content, exampleRoutes } from './api.js';
import { instrument } from './claims.js';

const imports = {
  'far-fetch-wasm': '/pkg/index.js',
  'far-fetch-wasm/core': '/pkg/core.js',
  'far-fetch-wasm/slim': '/pkg/slim.js',
  'far-fetch-wasm/openapi': '/pkg/openapi/index.js',
  'far-fetch-wasm/uploads': '/pkg/uploads.js',
  '@tanstack/query-core': '/query-core.js',
  chai: '/chai.js',
  zod: '/zod.js',
};

// The policy keeps an example that names another host from reaching it.
const html = (bucketOrigin = '') => `<!doctype html>
<meta charset="utf-8" />
<meta http-equiv="Content-Security-Policy" content="connect-src 'self' ${bucketOrigin}" />
<script type="importmap">${JSON.stringify({ imports })}</script>
<input type="file" multiple />`;

const script = (code) => content('text/javascript', code);
const read = (path) => readFileSync(new URL(path, import.meta.url));

function bundled(name) {
  const entryPoints = [fileURLToPath(import.meta.resolve(name))];
  const { outputFiles } = buildSync({ entryPoints, bundle: true, format: 'esm', write: false });
  return script(outputFiles[0].text);
}

const assets = {
  'GET /context.js': script(read('context.js')),
  'GET /chai.js': bundled('chai'),
  'GET /query-core.js': bundled('@tanstack/query-core'),
  'GET /zod.js': bundled('zod'),
  'GET /far-fetch.wasm': content('application/wasm', read('../../pkg/far-fetch.wasm')),
};

/**
 * Runs a block as a module, with a document and a server of its own.
 * @returns What went wrong, as a list of texts.
 */
export async function runExample(page, { code: source, line, language }, minio) {
  const { code, lines } = instrument(source, line);
  const routes = {
    ...assets,
    ...exampleRoutes(),
    'GET /': (exchange) => content('text/html', html(server.bucketOrigin))(exchange),
    'GET /example.js': script(
      language === 'ts' ? transformSync(code, { loader: 'ts' }).code : code,
    ),
  };
  const server = await startPlayground({ routes, minio, tickInterval: 10, tokenLifetime: 600_000 });
  try {
    await page.goto(server.origin);
    const { reached, failures } = await page.evaluate(async () =>
      (await import('/context.js')).runExample(),
    );
    const missed = lines.filter((claim) => !reached.includes(claim));
    return [...failures, ...missed.map((claim) => `Line ${claim} is never reached`)];
  } finally {
    await server.close();
  }
}
