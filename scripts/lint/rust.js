import { dirname } from 'node:path';
import { run } from '../lib/commands.js';
import { rustEnvironment, WASM_TARGET } from '../lib/toolchain.js';
import { filesNamed } from './files.js';

const WASM = ['--target', WASM_TARGET];

/** The folders of the Cargo workspaces: each has one lock file. */
const workspaces = () => filesNamed('Cargo.lock').map(dirname);

/**
 * @param {string} subcommand
 * @param {string} workspace
 * @param {string[]} args
 */
const cargo = (subcommand, workspace, args) =>
  run(['cargo', subcommand, '--manifest-path', `${workspace}/Cargo.toml`, ...args], {
    env: { ...rustEnvironment(), RUSTDOCFLAGS: '-D warnings' },
  });

export async function rustfmt() {
  for (const workspace of workspaces()) await cargo('fmt', workspace, ['--all', '--check']);
}

/** @param {string[]} selection */
const onBothTargets = (selection) => [[...selection, ...WASM], selection];

/** @param {string} workspace */
function clippySelections(workspace) {
  if (workspace === 'benches/rust') return [['--workspace', ...WASM]];
  // Only the Leptos app has a server. Beside it, the others' hooks would have to be `Send`.
  if (workspace === 'examples') {
    return [
      ['--workspace', ...WASM],
      ['--package', 'leptos-example'],
    ];
  }
  if (workspace !== '.') return onBothTargets(['--workspace']);
  // The crate goes alone for all but the first, since the bindings would turn `js` on.
  const crate = ['--package', 'far-fetch'];
  return [
    ...onBothTargets(['--workspace', '--all-features']),
    ...onBothTargets(crate),
    [...crate, '--features', 'native'],
    [...crate, '--features', 'send,js-core', ...WASM],
  ];
}

export async function clippy() {
  for (const workspace of workspaces()) {
    for (const selection of clippySelections(workspace)) {
      const args = ['--locked', '--all-targets', ...selection];
      await cargo('clippy', workspace, [...args, '--', '-D', 'warnings']);
    }
  }
}

export async function rustdoc() {
  const args = ['--locked', '--no-deps', '--package', 'far-fetch'];
  await cargo('doc', '.', args);
  await cargo('doc', '.', [...args, '--all-features']);
  await cargo('doc', '.', [...args, '--all-features', ...WASM]);
}
