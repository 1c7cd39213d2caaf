import * as library from './node_modules/far-fetch-wasm/pkg/index.js';
import { mainJob } from './main-job.js';
import { apiOrigin, show } from './show.js';

function canEvaluate() {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

const describe = ({ name, message }) => ({ name, message });

// Neither the constructor nor a method may throw, even without WebAssembly.
const client = new library.FarFetch({ baseURL: apiOrigin });
const { error } = await client.get('/echo').safe();

show({
  canEvaluate: canEvaluate(),
  hasWebAssembly: typeof WebAssembly !== 'undefined',
  error: error && describe(error),
  result: await mainJob(library, apiOrigin).catch(describe),
});
