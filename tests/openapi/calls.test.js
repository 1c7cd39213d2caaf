// Runs the calls that types.test.js compiles, so that the types and the wire are seen to agree.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { root } from '../../scripts/lib/commands.js';
import { startPlayground } from '../../www/server/index.js';
import { content } from '../docs/api.js';
import { startServer } from '../server/index.js';
import { createWorkspace } from './workspace.js';

const directory = await createWorkspace();
const echoServer = await startServer();
after(echoServer.close);
const browser = await launchBrowser();
after(() => browser.close());
const page = await browser.newPage();

async function bundle(entry) {
  const outfile = join(directory, `${entry}.bundle.js`);
  await build({
    absWorkingDir: directory,
    entryPoints: ['run.js'],
    outfile,
    bundle: true,
    format: 'esm',
    nodePaths: [join(root, 'node_modules')],
    alias: {
      'far-fetch-wasm': `./node_modules/far-fetch-wasm/pkg/${entry}.js`,
      'far-fetch-wasm/openapi': './node_modules/far-fetch-wasm/pkg/openapi/index.js',
    },
  });
  return { text: await readFile(outfile), module: await import(pathToFileURL(outfile)) };
}

const HOSTS = {
  Node: ({ module }, _origin, args) => module.run(...args),
  async Chromium(_bundle, origin, args) {
    await page.goto(`${origin}/blank`);
    await page.evaluate(async (given) => (await import('/run.js')).run(...given), args);
  },
};

async function check(host, bundled, file, group, name) {
  const routes = {
    'GET /blank': content('text/html', '<!doctype html>'),
    'GET /run.js': content('text/javascript', bundled.text),
  };
  const { origin, close } = await startPlayground({ routes, tickInterval: 1, tokenLifetime: 6e5 });
  try {
    const baseURL = file === 'playground' ? `${origin}/api` : echoServer.origin;
    await HOSTS[host](bundled, origin, [file, group, name, baseURL]);
  } finally {
    await close();
  }
}

const [full, core] = [await bundle('index'), await bundle('core')];

for (const [host, entry, bundled, groups] of [
  ['Chromium', 'default', full, ['everyEntry', 'fullEntries']],
  ['Chromium', 'core', core, ['everyEntry']],
  ['Node', 'default', full, ['everyEntry', 'fullEntries']],
]) {
  describe(`A typed client of the ${entry} entry, in ${host}`, () => {
    for (const [file, checks] of Object.entries(bundled.module.FILES)) {
      for (const group of groups) {
        for (const name of Object.keys(checks[group])) {
          test(name, { timeout: 60_000 }, () => check(host, bundled, file, group, name));
        }
      }
    }
  });
}
