import { existsSync } from 'node:fs';
import { outputOf, ScriptError } from '../lib/commands.js';
import { rustEnvironment, WASM_TARGET } from '../lib/toolchain.js';
import { runStep } from './step.js';

export function ensureWasmTarget() {
  const env = rustEnvironment();
  const library = outputOf(['rustc', '--target', WASM_TARGET, '--print', 'target-libdir'], env);
  if (!library) throw new ScriptError('No rustc on PATH runs. Install Rust from https://rustup.rs');
  if (existsSync(library)) return;
  const add = ['rustup', 'target', 'add', WASM_TARGET];
  runStep(`adding Rust's ${WASM_TARGET} target`, [add], { env });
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
