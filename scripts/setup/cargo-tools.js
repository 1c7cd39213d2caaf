import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, root, ScriptError } from '../lib/commands.js';
import { cacheDirectory, rustEnvironment, TOOLS_WORKSPACE } from '../lib/toolchain.js';
import { runStep } from './step.js';

const TOOLS = [
  { crate: 'wasm-pack', programs: ['wasm-pack'] },
  { crate: 'wasm-bindgen-cli', programs: ['wasm-bindgen', 'wasm-bindgen-test-runner'] },
];

const MANIFEST = `${TOOLS_WORKSPACE}/Cargo.toml`;

const PROGRAM_SUFFIX = process.platform === 'win32' ? '.exe' : '';

/**
 * @param {string} workspace
 * @param {string} crate
 */
function lockedVersion(workspace, crate) {
  const path = join(workspace, 'Cargo.lock');
  const entry = new RegExp(`^name = "${crate}"\\r?\\nversion = "(.+)"`, 'm');
  const version = entry.exec(readFileSync(join(root, path), 'utf8'))?.[1];
  if (!version) throw new ScriptError(`${path} names no version of ${crate}.`);
  return version;
}

/** The CLI refuses a module that was built with any other version of the crate. */
function checkWasmBindgenVersion() {
  const version = lockedVersion('.', 'wasm-bindgen');
  if (lockedVersion(TOOLS_WORKSPACE, 'wasm-bindgen-cli') === version) return;
  throw new ScriptError(
    `Cargo.lock has wasm-bindgen ${version}. Give wasm-bindgen-cli that version in ${MANIFEST}, ` +
      `then run: cargo fetch --manifest-path ${MANIFEST}`,
  );
}

export function ensureCargoTools() {
  checkWasmBindgenVersion();
  const env = rustEnvironment();
  const missing = TOOLS.filter(({ crate, programs }) => {
    const installed = outputOf([programs[0], '--version'], env)?.split(' ')[1];
    return installed !== lockedVersion(TOOLS_WORKSPACE, crate);
  });
  if (missing.length === 0) return;

  const crates = missing.map(({ crate }) => crate);
  const programs = missing.flatMap((tool) => tool.programs);
  const target = join(cacheDirectory, 'target');
  const build = ['cargo', 'build', '--locked', '--release', '--manifest-path', MANIFEST];
  const chosen = [
    ...crates.flatMap((crate) => ['--package', crate]),
    ...programs.flatMap((program) => ['--bin', program]),
  ];
  const command = [...build, ...chosen, '--target-dir', target];
  runStep(`compiling ${crates.join(' and ')}`, [command], { env });
  for (const file of programs.map((program) => program + PROGRAM_SUFFIX)) {
    cpSync(join(target, 'release', file), join(cacheDirectory, 'bin', file));
  }
  rmSync(target, { recursive: true, force: true });
}
