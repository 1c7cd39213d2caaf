import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, root, ScriptError } from '../lib/commands.js';
import { cacheDirectory, rustEnvironment } from '../lib/toolchain.js';
import { runStep } from './step.js';

const WASM_PACK_VERSION = '0.15.1';

// Optimising these tools takes minutes, and would save little in each build.
const QUICK_TO_COMPILE = {
  CARGO_PROFILE_RELEASE_OPT_LEVEL: '0',
  CARGO_PROFILE_RELEASE_LTO: 'off',
  CARGO_PROFILE_RELEASE_CODEGEN_UNITS: '16',
};

/** The CLI refuses a module that was built with any other version of the crate. */
function lockedWasmBindgenVersion() {
  const lock = readFileSync(join(root, 'Cargo.lock'), 'utf8');
  const version = /^name = "wasm-bindgen"\r?\nversion = "(.+)"/m.exec(lock)?.[1];
  if (!version) throw new ScriptError('Cargo.lock names no version of wasm-bindgen.');
  return version;
}

export async function ensureCargoTools() {
  const env = { ...rustEnvironment(), ...QUICK_TO_COMPILE };
  const tools = [
    { crate: 'wasm-pack', programs: ['wasm-pack'], version: WASM_PACK_VERSION },
    {
      crate: 'wasm-bindgen-cli',
      programs: ['wasm-bindgen', 'wasm-bindgen-test-runner'],
      version: lockedWasmBindgenVersion(),
    },
  ];
  // One folder for both, so that the crates they share are compiled once.
  const target = join(cacheDirectory, 'target');
  for (const { crate, programs, version } of tools) {
    if (outputOf([programs[0], '--version'], env)?.split(' ')[1] === version) continue;
    // The only default feature is TLS, for a WebDriver on another machine.
    const install = ['cargo', 'install', `${crate}@${version}`, '--no-default-features', '--force'];
    const folders = ['--root', cacheDirectory, '--target-dir', target];
    const chosen = programs.flatMap((program) => ['--bin', program]);
    await runStep(`compiling ${crate} ${version}`, [[...install, ...folders, ...chosen]], { env });
  }
  rmSync(target, { recursive: true, force: true });
}
