import { outputOf, ScriptError } from '../lib/commands.js';
import {
  findRustEnvironment,
  rustEnvironment,
  userEnvironment,
  WASM_TARGET,
} from '../lib/toolchain.js';
import { debianHasRust, installDebianRust } from './debian-rust.js';
import { runStep } from './step.js';

/** Ends with a rustc that compiles for wasm: rustup's if it can be had, else Debian's. */
export function ensureWasmTarget() {
  if (findRustEnvironment()) return;

  try {
    const add = ['rustup', 'target', 'add', WASM_TARGET];
    runStep(`adding Rust's ${WASM_TARGET} target`, [add], { env: userEnvironment() });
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
  installDebianRust();
}

export function ensureRustLinters() {
  const env = rustEnvironment();
  for (const [component, subcommand] of [
    ['rustfmt', 'fmt'],
    ['clippy', 'clippy'],
  ]) {
    if (outputOf(['cargo', subcommand, '--version'], env)) continue;
    runStep(`adding ${component}`, [['rustup', 'component', 'add', component]], { env });
  }
}
