import * as library from './node_modules/far-fetch-wasm/pkg/index.js';
import { mainJob } from './main-job.js';
import { apiOrigin, show } from './show.js';

const hasWebAssembly = typeof WebAssembly !== 'undefined';
globalThis.WebAssembly ??= (await import('./node_modules/polywasm/index.js')).WebAssembly;

show({ hasWebAssembly, result: await mainJob(library, apiOrigin) });
