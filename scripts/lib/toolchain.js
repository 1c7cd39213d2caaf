// Where the Rust toolchain and the cargo tools are, and where they build. Installs nothing.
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

const cargoBin = join(process.env.CARGO_HOME || join(homedir(), '.cargo'), 'bin');

/**
 * The environment in which cargo, wasm-pack and wasm-bindgen are found, and cargo can test on wasm.
 * @returns {NodeJS.ProcessEnv}
 */
export function rustEnvironment() {
  // Windows spells it "Path", and a copy of process.env no longer ignores case.
  const key = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const path = [join(cacheDirectory, 'bin'), process.env[key], cargoBin].filter(Boolean);
  return {
    ...process.env,
    [key]: path.join(delimiter),
    CARGO_TARGET_DIR: targetDirectory,
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: 'wasm-bindgen-test-runner',
  };
}
