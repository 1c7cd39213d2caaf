// Finds the Rust toolchain and the cargo tools that build for wasm. Installs nothing.
import { spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { root } from './commands.js';

export const WASM_TARGET = 'wasm32-unknown-unknown';

/** One for all the Cargo workspaces, so that what they have in common is compiled once. */
export const targetDirectory = join(root, 'target');

/** The package's release build has other compiler flags, and the two would keep undoing each other. */
export const benchmarkTargetDirectory = join(targetDirectory, 'benches');

/** Where set-up keeps its tools, so that it never replaces a version that the user installed. */
export const cacheDirectory = join(
  process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
  'far-fetch',
);

/** The Cargo workspace that pins those tools. It has no code of its own. */
export const TOOLS_WORKSPACE = 'scripts/setup/cargo-tools';

/** Links to Debian's Rust alone: all of /usr/bin in front would also hide the user's own node. */
export const debianLinksDirectory = join(cacheDirectory, 'debian-rust');

const cargoBin = join(process.env.CARGO_HOME || join(homedir(), '.cargo'), 'bin');

/**
 * @param {string[]} preferred Directories to search before the user's.
 * @returns {NodeJS.ProcessEnv}
 */
function environmentWith(preferred) {
  // Windows spells it "Path", and a copy of process.env no longer ignores case.
  const key = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const path = [...preferred, join(cacheDirectory, 'bin'), process.env[key], cargoBin];
  return { ...process.env, [key]: path.filter(Boolean).join(delimiter) };
}

/** The user's own Rust, which is normally rustup's. */
export const userEnvironment = () => environmentWith([]);

/** Debian's Rust, for machines where rustup cannot get the wasm target. */
export const debianEnvironment = () => environmentWith([debianLinksDirectory]);

/**
 * Compiles an empty crate, which also notices a standard library left over from an older rustc.
 * @param {NodeJS.ProcessEnv} env
 */
function compilesForWasm(env) {
  const args = ['-', '--target', WASM_TARGET, '--crate-type=lib', '--emit=mir=-'];
  return spawnSync('rustc', args, { env, input: '' }).status === 0;
}

/** @returns {NodeJS.ProcessEnv | undefined} */
export function findRustEnvironment() {
  return [userEnvironment(), debianEnvironment()].find(compilesForWasm);
}

/**
 * The environment in which cargo builds and tests for wasm, and wasm-pack and wasm-bindgen are found.
 * @returns {NodeJS.ProcessEnv}
 */
export function rustEnvironment() {
  const env = findRustEnvironment();
  if (!env) throw new Error(`No rustc here compiles for ${WASM_TARGET}. Run: npm run setup`);
  return {
    ...env,
    CARGO_TARGET_DIR: targetDirectory,
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: 'wasm-bindgen-test-runner',
  };
}
