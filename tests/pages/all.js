// Runs this folder's tests in one process, so that each browser is started once.
import { readdirSync } from 'node:fs';
import { before } from 'node:test';

const files = readdirSync(new URL('.', import.meta.url)).filter((name) =>
  name.endsWith('.test.js'),
);
const loaded = Promise.all(files.map((name) => import(`./${name}`)));

// Else the first file's tests could end the run while another file is still loading.
before(() => loaded);
