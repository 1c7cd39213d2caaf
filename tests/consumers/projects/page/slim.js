import * as slim from './node_modules/far-fetch-wasm/pkg/slim.js';
import { apiOrigin, show } from './show.js';
import { slimJob } from './slim-job.js';

show(await slimJob(slim, apiOrigin));
