import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { EXPECTED_OF_CORE } from '../shared/core-job.js';
import { EXPECTED } from '../shared/main-job.js';
import { useBrowser } from '../support/page.js';
import { useProject } from '../support/project.js';

describe('webpack, with no configuration file', () => {
  const project = useProject('webpack');
  const open = useBrowser(project);

  for (const [entry, bundle, page, expected] of [
    ['./show-result.js', 'main.js', 'index.html', EXPECTED],
    ['./show-core-result.js', 'core.js', 'core.html', EXPECTED_OF_CORE],
    ['./show-slim-result.js', 'slim.js', 'slim.html', EXPECTED],
  ]) {
    test(page, async () => {
      const flags = ['--mode=production', '--fail-on-warnings', `--output-filename=${bundle}`];
      // Only the core is under the 244 KiB at which webpack advises on size. Other warnings fail.
      if (expected !== EXPECTED_OF_CORE) flags.push('--no-performance');
      await project.run(['webpack', entry, ...flags]);
      assert.deepEqual(await open(page), expected);
    });
  }
});
