import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { useProject } from '../support/project.js';

/** Both runners write the same report, and fail the command if a test fails. */
async function assertPasses(project, command, count) {
  const { stdout } = await project.run([...command, '--testTimeout=60000']);
  assert.equal(JSON.parse(stdout).numPassedTests, count);
}

describe('Vitest', () => {
  const project = useProject('vitest');

  for (const environment of ['node', 'jsdom']) {
    test(`${environment}: a real server, MSW and fetch-mock`, async () => {
      const flags = ['--globals', '--reporter=json', `--environment=${environment}`];
      await assertPasses(project, ['vitest', 'run', ...flags], 3);
    });
  }
});

describe('Jest', () => {
  const project = useProject('jest');
  const jest = (file, environment) => ['jest', file, '--json', `--env=${environment}`];

  for (const environment of ['node', 'jest-fixed-jsdom']) {
    test(`${environment}: a real server, MSW and fetch-mock`, async () => {
      await assertPasses(project, jest('app.spec.js', environment), 3);
    });
  }

  test('jsdom: a real server through a fetch polyfill', async () => {
    await assertPasses(project, jest('bare-jsdom.spec.js', 'jsdom'), 2);
  });
});
