import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { useProject } from '../support/project.js';

describe('The tarball', () => {
  const project = useProject('package-checks');

  test('publint has nothing to say', async () => {
    const { stdout } = await project.run(['publint', 'run', project.tarball, '--strict']);
    assert.match(stdout, /All good/);
  });

  test('arethetypeswrong finds no problem', async () => {
    const scripts = ['--entrypoints', '.', './core', './slim', './openapi', './uploads'];
    const { stdout } = await project.run([
      'attw',
      project.tarball,
      '--no-definitely-typed',
      ...scripts,
    ]);
    assert.match(stdout, /No problems found/);
  });
});
