import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { EXPECTED_OF_CORE } from '../shared/core-job.js';
import { EXPECTED } from '../shared/main-job.js';
import { useBrowser } from '../support/page.js';
import { useProject } from '../support/project.js';

describe('esbuild', () => {
  const project = useProject('esbuild');
  const open = useBrowser(project);

  async function bundle(...args) {
    const flags = ['--bundle', '--minify', '--outdir=dist', '--log-level=warning'];
    const { stderr } = await project.run(['esbuild', ...args, ...flags]);
    assert.equal(stderr, '');
  }

  test('a minified bundle, with no settings for wasm', async () => {
    await bundle('show-result.js');
    assert.deepEqual(await open('index.html'), EXPECTED);
  });

  test('core', async () => {
    await bundle('show-core-result.js');
    assert.deepEqual(await open('core.html'), EXPECTED_OF_CORE);
  });

  test('slim, with the file loader', async () => {
    await bundle('slim.js', '--format=esm', '--loader:.wasm=file');
    assert.deepEqual(await open('slim.html'), EXPECTED);
  });
});
