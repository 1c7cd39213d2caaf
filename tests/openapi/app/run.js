// Runs in Node and in a page. The core entry is bundled in place of the default one where it is tested.
import FarFetch from 'far-fetch-wasm';
import * as playground from './playground-calls.ts';
import * as shapes from './shape-calls.ts';

export const FILES = { playground, shapes };

export const run = (file, group, name, baseURL) =>
  FILES[file][group][name](new FarFetch({ baseURL }));
