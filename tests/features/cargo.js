import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { root } from '../../scripts/lib/commands.js';
import { rustEnvironment, WASM_TARGET } from '../../scripts/lib/toolchain.js';

/** The output of a cargo command, which must succeed. */
export function cargo(...args) {
  const options = { cwd: root, env: rustEnvironment(), encoding: 'utf8', maxBuffer: 2 ** 26 };
  const { status, stdout, stderr } = spawnSync('cargo', args, options);
  assert.equal(status, 0, stderr);
  return stdout;
}

export const CRATE = ['--locked', '--package', 'far-fetch'];
export const TARGETS = { native: [], wasm: ['--target', WASM_TARGET] };

const { packages } = JSON.parse(cargo('metadata', '--no-deps', '--format-version=1'));
export const manifest = packages.find(({ name }) => name === 'far-fetch');
export const FEATURES = Object.keys(manifest.features);
