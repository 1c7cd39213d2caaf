import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { EXPECTED_OF_CORE } from '../shared/core-job.js';
import { EXPECTED } from '../shared/main-job.js';
import { useBrowser } from '../support/page.js';
import { useProject } from '../support/project.js';

describe('Vite', () => {
  const project = useProject('vite');
  const open = useBrowser(project);
  const loopback = ['--host', '127.0.0.1', '--port', '0'];

  function testPages(start) {
    let origin;
    before(async () => {
      origin = await start();
    });
    const pages = { 'index.html': EXPECTED, 'core.html': EXPECTED_OF_CORE, 'slim.html': EXPECTED };
    for (const [page, expected] of Object.entries(pages)) {
      test(page, async () => assert.deepEqual(await open(`${origin}/${page}`), expected));
    }
  }

  describe('dev server', () => testPages(() => project.serve(['vite', ...loopback])));

  describe('production build', () =>
    testPages(async () => {
      const { stderr } = await project.run(['vite', 'build']);
      // Vite warns here of a chunk above 500 kB, and the default entry is close to that.
      assert.equal(stderr, '');
      return project.serve(['vite', 'preview', ...loopback]);
    }));
});
