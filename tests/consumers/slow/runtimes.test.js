import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { EXPECTED_OF_CORE } from '../shared/core-job.js';
import { EXPECTED } from '../shared/main-job.js';
import { EXPECTED_OF_SERVER } from '../shared/server-job.js';
import { useProject } from '../support/project.js';

const OF_BOTH_ENTRIES = [EXPECTED_OF_SERVER, EXPECTED_OF_SERVER];

/** Each error's kind, and whether it shows the query when printed. */
const DISCREET = [
  ['status', false],
  ['network', false],
];

describe('Bun', () => {
  const project = useProject('bun');

  test('import', async () => {
    assert.deepEqual(await project.resultOf(['bun', '--no-install', 'print-result.js']), EXPECTED);
  });

  test('a key follows no redirect to another origin', async () => {
    const command = ['bun', '--no-install', 'print-server-result.js'];
    assert.deepEqual(await project.resultOf(command), OF_BOTH_ENTRIES);
  });

  test('a printed error shows no query', async () => {
    assert.deepEqual(await project.resultOf(['bun', '--no-install', 'print-errors.js']), DISCREET);
  });
});

describe('Deno', () => {
  const project = useProject('deno');
  const permissions = ['--allow-net=127.0.0.1', '--allow-env=API_ORIGIN,OTHER_ORIGIN'];
  const resultOf = (file) =>
    project.resultOf(['deno', 'run', '--cached-only', ...permissions, file]);

  test('import, with no permission to read files', async () => {
    assert.deepEqual(await resultOf('print-result.js'), EXPECTED);
  });

  test('a key follows no redirect to another origin', async () => {
    assert.deepEqual(await resultOf('print-server-result.js'), OF_BOTH_ENTRIES);
  });

  test('a printed error shows no query', async () => {
    assert.deepEqual(await resultOf('print-errors.js'), DISCREET);
  });
});

const WORKERD_RESULTS = { default: EXPECTED, core: EXPECTED_OF_CORE, server: EXPECTED_OF_SERVER };

describe('workerd', () => {
  const project = useProject('workerd');

  test('a bundle made with the workerd condition serves single and concurrent requests', async () => {
    const bundle = ['--bundle', '--format=esm', '--conditions=workerd,worker', '--outdir=dist'];
    const wasmAsModule = ['--loader:.wasm=copy', '--asset-names=[name]'];
    await project.run(['esbuild', 'worker.js', ...bundle, ...wasmAsModule]);
    const command = ['workerd', 'serve', 'config.capnp', '--control-fd=1'];
    const origin = await project.serve(command, /"port":(\d+)\D/);

    for (const [entry, expected] of Object.entries(WORKERD_RESULTS)) {
      const runJob = async () => (await fetch(`${origin}/${entry}`)).json();
      assert.deepEqual(await runJob(), expected);
      // They share one instance, but workerd forbids one request to touch another's I/O.
      assert.deepEqual(await Promise.all([runJob(), runJob()]), [expected, expected]);
    }
  });
});
