import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { EXPECTED } from '../shared/main-job.js';
import { useProject } from '../support/project.js';

describe('A git URL', () => {
  // npm clones the last commit and builds it from nothing, so uncommitted work is not tested.
  const repository = `git+${new URL('../../..', import.meta.url)}`.replace(/\/$/, '');
  const project = useProject('node', (created) =>
    created.run(['npm', 'install', '--prefer-offline', repository], { minutes: 30 }),
  );

  test('installs a package that works', async () => {
    assert.deepEqual(await project.resultOf(['node', 'print-result.js']), EXPECTED);
  });
});
