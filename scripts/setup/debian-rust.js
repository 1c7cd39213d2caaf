// Debian's current Rust has no wasm standard library, but it has the sources to build one from.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { outputOf, ScriptError } from '../lib/commands.js';
import {
  cacheDirectory,
  debianEnvironment,
  debianLinksDirectory,
  findRustEnvironment,
  WASM_TARGET,
} from '../lib/toolchain.js';
import { runStep } from './step.js';
import { hasApt, installDebianPackages, runAsRoot } from './system.js';

const PACKAGES = [
  'rustc-web',
  'cargo-web',
  'rust-web-src',
  'rust-web-clippy',
  'rustfmt-web',
  'rust-web-llvm',
  // Without it, rust-lld is a dangling link.
  'lld-22',
];
const PROGRAMS = [
  'cargo',
  'rustc',
  'rustdoc',
  'cargo-clippy',
  'clippy-driver',
  'cargo-fmt',
  'rustfmt',
];

/** The package names above are those of Debian 12. */
export const debianHasRust = () =>
  hasApt() &&
  existsSync('/etc/debian_version') &&
  readFileSync('/etc/debian_version', 'utf8').startsWith('12.');

function linkPrograms() {
  rmSync(debianLinksDirectory, { recursive: true, force: true });
  mkdirSync(debianLinksDirectory, { recursive: true });
  for (const name of PROGRAMS)
    symlinkSync(join('/usr/bin', name), join(debianLinksDirectory, name));
}

/** Builds an empty crate with its own standard library, and returns a folder with that library. */
function buildStandardLibrary() {
  const crate = join(cacheDirectory, 'wasm-std');
  rmSync(crate, { recursive: true, force: true });
  mkdirSync(join(crate, 'src'), { recursive: true });
  writeFileSync(join(crate, 'src/lib.rs'), '');
  writeFileSync(
    join(crate, 'Cargo.toml'),
    '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n',
  );

  const target = join(crate, 'target');
  const crates = 'std,panic_abort,panic_unwind,test,proc_macro';
  const build = ['cargo', 'build', '--release', '--target', WASM_TARGET, `-Zbuild-std=${crates}`];
  runStep('building the wasm standard library', [build], {
    cwd: crate,
    env: {
      ...debianEnvironment(),
      CARGO_TARGET_DIR: target,
      RUSTC_BOOTSTRAP: '1',
      // The bitcode is for link-time optimisation.
      RUSTFLAGS: '-Zforce-unstable-if-unmarked -Cembed-bitcode=yes',
    },
  });

  const built = join(target, WASM_TARGET, 'release/deps');
  const library = join(crate, 'lib');
  for (const file of readdirSync(built)) {
    if (/^lib(?!empty-).*\.(rlib|rmeta)$/.test(file))
      cpSync(join(built, file), join(library, file));
  }
  rmSync(target, { recursive: true });
  return library;
}

export function installDebianRust() {
  installDebianPackages(PACKAGES);
  linkPrograms();
  if (findRustEnvironment()) return;

  const query = ['rustc', '--target', WASM_TARGET, '--print', 'target-libdir'];
  const destination = outputOf(query, debianEnvironment());
  if (!destination) throw new ScriptError("Debian's rustc is installed but does not run.");

  const library = buildStandardLibrary();
  runAsRoot('installing the wasm standard library', [
    ['mkdir', '-p', destination],
    ['cp', '-rT', library, destination],
  ]);
  if (!findRustEnvironment())
    throw new ScriptError("Debian's rustc still cannot compile for wasm.");
}
