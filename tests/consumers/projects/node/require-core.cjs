const library = require('far-fetch-wasm/core');

import('./core-job.js')
  .then(({ coreJob }) => coreJob(library, process.env.API_ORIGIN))
  .then((result) => console.log(JSON.stringify(result)));
