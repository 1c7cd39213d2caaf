import { outputOf, run, ScriptError } from '../lib/commands.js';
import {
  findRustEnvironment,
  rustEnvironment,
  userEnvironment,
  WASM_TARGET,
} from '../lib/toolchain.js';
import { debianHasRust, installDebianRust } from './debian-rust.js';

/** Ends with a rustc that compiles for wasm: rustup's if it can be had, else Debian's. */
export async function ensureWasmTarget() {
  if (findRustEnvironment()) return;

  console.error(`Set-up: adding Rust's ${WASM_TARGET} target.`);
  try {
    await run(['rustup', 'target', 'add', WASM_TARGET], { env: userEnvironment() });
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    console.error(error.message);
  }
  if (findRustEnvironment()) return;

  if (!debianHasRust()) {
    throw new ScriptError(
      'No rustc on PATH compiles for wasm. Install Rust from https://rustup.rs, then run:\n\n' +
        `  rustup target add ${WASM_TARGET}\n`,
    );
  }
  console.error("Set-up: rustup did not provide the target; using Debian's Rust instead.");
  await installDebianRust();
}

export async function ensureRustLinters() {
  const env = rustEnvironment();
  for (const [component, subcommand] of [
    ['rustfmt', 'fmt'],
    ['clippy', 'clippy'],
  ]) {
    if (outputOf(['cargo', subcommand, '--version'], env)) continue;
    console.error(`Set-up: adding ${component}.`);
    await run(['rustup', 'component', 'add', component], { env });
  }
}
