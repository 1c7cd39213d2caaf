import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { EXPECTED_OF_CORE } from '../shared/core-job.js';
import { EXPECTED } from '../shared/main-job.js';
import { useProject } from '../support/project.js';
import { assertSlimJob } from '../support/slim.js';

describe('Node', () => {
  const project = useProject('node');

  test('npm installs the tarball with no warning about its scripts', () => {
    assert.doesNotMatch(project.installOutput.stderr, /script/);
  });

  test('import', async () => {
    assert.deepEqual(await project.resultOf(['node', 'print-result.js']), EXPECTED);
  });

  test('require', async () => {
    assert.deepEqual(await project.resultOf(['node', 'require.cjs']), EXPECTED);
  });

  test('core by import', async () => {
    assert.deepEqual(await project.resultOf(['node', 'print-core-result.js']), EXPECTED_OF_CORE);
  });

  test('core by require', async () => {
    assert.deepEqual(await project.resultOf(['node', 'require-core.cjs']), EXPECTED_OF_CORE);
  });

  test('slim by require', async () => {
    assertSlimJob(await project.resultOf(['node', 'slim.js', 'require', 'nothing']));
  });

  for (const loader of ['import', 'require']) {
    test(`uploads by ${loader}`, async () => {
      assert.deepEqual(await project.resultOf(['node', 'uploads.js', loader]), [['done', 'a']]);
    });

    for (const entry of ['far-fetch-wasm', 'far-fetch-wasm/slim', 'far-fetch-wasm/core']) {
      test(`openapi by ${loader}, with ${entry}`, async () => {
        const result = await project.resultOf(['node', 'openapi.js', loader, entry]);
        assert.deepEqual(result, [true, '/echo?tag=a&tag=b', '{"id":1}']);
      });
    }
  }

  for (const source of [
    'nothing',
    'bytes',
    'module',
    'url',
    'promised response',
    'response of another type',
  ]) {
    test(`slim by import, given: ${source}`, async () => {
      assertSlimJob(await project.resultOf(['node', 'slim.js', 'import', source]));
    });
  }
});
