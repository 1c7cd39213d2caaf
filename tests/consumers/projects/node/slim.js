// Usage: node slim.js import|require SOURCE
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { slimJob } from './slim-job.js';

const require = createRequire(import.meta.url);
const bytes = readFileSync(require.resolve('far-fetch-wasm/far-fetch.wasm'));
const url = `${process.env.API_ORIGIN}/node_modules/far-fetch-wasm/pkg/far-fetch.wasm`;

const sources = {
  nothing: () => undefined,
  bytes: () => bytes,
  module: () => new WebAssembly.Module(bytes),
  url: () => new URL(url),
  'promised response': () => fetch(url),
  'response of another type': () => new Response(bytes),
};

const [loader, source] = process.argv.slice(2);
const slim =
  loader === 'require' ? require('far-fetch-wasm/slim') : await import('far-fetch-wasm/slim');
console.log(JSON.stringify(await slimJob(slim, process.env.API_ORIGIN, sources[source]())));
