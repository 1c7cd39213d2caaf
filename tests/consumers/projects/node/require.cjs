const library = require('far-fetch-wasm');

import('./main-job.js')
  .then(({ mainJob }) => mainJob(library, process.env.API_ORIGIN))
  .then((result) => console.log(JSON.stringify(result)));
