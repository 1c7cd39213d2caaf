import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { EXPECTED_OF_CORE } from '../shared/core-job.js';
import { EXPECTED } from '../shared/main-job.js';
import { useBrowser } from '../support/page.js';
import { useProject } from '../support/project.js';
import { assertSlimJob } from '../support/slim.js';

describe('A page with no bundler', () => {
  const project = useProject('page');

  for (const browser of ['chromium', 'firefox']) {
    describe(browser, () => {
      const open = useBrowser(project, browser);

      test('a module script and an import map', async () => {
        assert.deepEqual(await open('module.html'), EXPECTED);
      });

      test('core by an import map', async () => {
        assert.deepEqual(await open('core.html'), EXPECTED_OF_CORE);
      });

      test('slim finds its .wasm file, and makes one instance', async () => {
        assertSlimJob(await open('slim.html'));
      });

      test("a policy needs 'wasm-unsafe-eval' but not 'unsafe-eval'", async () => {
        const { canEvaluate, result } = await open('strict-policy.html');
        assert.equal(canEvaluate, false);
        assert.deepEqual(result, EXPECTED);
      });

      test('a policy that blocks WebAssembly gets an error with the remedy', async () => {
        const { error, result } = await open('blocking-policy.html');
        assert.match(error.message, /Content.Security.Policy/);
        assert.match(error.message, /'wasm-unsafe-eval'/);
        assert.deepEqual(result, error);
      });
    });
  }

  describe('firefox with WebAssembly switched off', () => {
    const extraPrefsFirefox = { 'javascript.options.wasm': false };
    const open = useBrowser(project, 'firefox', { extraPrefsFirefox });

    test('the error names the cause and the remedy', async () => {
      const { hasWebAssembly, error, result } = await open('no-policy.html');
      assert.equal(hasWebAssembly, false);
      assert.match(error.message, /WebAssembly.*Lockdown Mode/s);
      assert.match(error.message, /polywasm/);
      assert.deepEqual(result, error);
    });

    test('polywasm is a remedy', async () => {
      assert.deepEqual(await open('polywasm.html'), { hasWebAssembly: false, result: EXPECTED });
    });
  });
});
