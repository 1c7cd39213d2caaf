import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, root, run, ScriptError } from '../lib/commands.js';
import { cacheDirectory, rustEnvironment } from '../lib/toolchain.js';

const WASM_PACK_VERSION = '0.15.1';

/** The CLI refuses a module that was built with any other version of the crate. */
function lockedWasmBindgenVersion() {
  const lock = readFileSync(join(root, 'Cargo.lock'), 'utf8');
  const version = /^name = "wasm-bindgen"\r?\nversion = "(.+)"/m.exec(lock)?.[1];
  if (!version) throw new ScriptError('Cargo.lock names no version of wasm-bindgen.');
  return version;
}

export async function ensureCargoTools() {
  const env = rustEnvironment();
  const tools = [
    { crate: 'wasm-pack', program: 'wasm-pack', version: WASM_PACK_VERSION },
    { crate: 'wasm-bindgen-cli', program: 'wasm-bindgen', version: lockedWasmBindgenVersion() },
  ];
  for (const { crate, program, version } of tools) {
    if (outputOf([program, '--version'], env)?.split(' ')[1] === version) continue;
    console.error(`Set-up: compiling ${crate} ${version} (a few minutes, once).`);
    await run(['cargo', 'install', `${crate}@${version}`, '--root', cacheDirectory, '--force'], {
      env,
    });
  }
}
