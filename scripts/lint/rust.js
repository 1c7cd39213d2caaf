// The commands that check the Rust sources.
import { dirname } from 'node:path';
import { filesNamed } from '../lib/files.js';
import { TOOLS_WORKSPACE, WASM_TARGET } from '../lib/toolchain.js';

const WASM = ['--target', WASM_TARGET];

/** The folders of the Cargo workspaces that have code: each has one lock file. */
const workspaces = () =>
  filesNamed('Cargo.lock')
    .map(dirname)
    .filter((workspace) => workspace !== TOOLS_WORKSPACE);

/**
 * @param {string} subcommand
 * @param {string} workspace
 * @param {string[]} args
 */
const cargo = (subcommand, workspace, args) => [
  'cargo',
  subcommand,
  '--manifest-path',
  `${workspace}/Cargo.toml`,
  ...args,
];

export const rustfmt = () =>
  workspaces().map((workspace) => cargo('fmt', workspace, ['--all', '--check']));

/** @param {string[]} selection */
const onBothTargets = (selection) => [[...selection, ...WASM], selection];

/** @param {string} workspace */
function clippySelections(workspace) {
  if (workspace === 'benches/rust') return [['--workspace', ...WASM]];
  // Only these three run on a server. Beside the first, the others' hooks would have to be `Send`.
  if (workspace === 'examples/rust') {
    return [
      ['--workspace', '--exclude', 'bucket-signer', ...WASM],
      ['--package', 'leptos-example', '--package', 'bucket-signer', '--package', 'playground-sdk'],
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

export const clippy = () =>
  workspaces().flatMap((workspace) =>
    clippySelections(workspace).map((selection) =>
      cargo('clippy', workspace, [
        '--locked',
        '--all-targets',
        ...selection,
        '--',
        '-D',
        'warnings',
      ]),
    ),
  );

export const rustdoc = () =>
  [[], ['--all-features'], ['--all-features', ...WASM]].map((selection) =>
    cargo('doc', '.', ['--locked', '--no-deps', '--package', 'far-fetch', ...selection]),
  );
