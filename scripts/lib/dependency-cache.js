// Keeps a copy of the compiled crates.io dependencies outside the checkout, to start a fresh clone.
//
// Clones cannot simply share one target folder. Cargo tells a changed source by its time alone, so
// it would take one clone's build of this crate for another's.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { basename, join, relative } from 'node:path';
import { root } from './commands.js';
import { filesNamed } from './files.js';
import { cacheDirectory, TARGET_DIRECTORIES, targetDirectory, WASM_TARGET } from './toolchain.js';

const snapshots = join(cacheDirectory, 'dependencies');

const PROFILE_FOLDERS = TARGET_DIRECTORIES.flatMap((directory) =>
  ['debug', 'release', `${WASM_TARGET}/debug`, `${WASM_TARGET}/release`].map((profile) =>
    join(relative(targetDirectory, directory), profile),
  ),
);

/** Cargo compares the times of the files. */
const COPY = { recursive: true, preserveTimestamps: true };

/** @param {string} folder */
const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder) : []);

/** Oldest first. Each is named after the time at which it was made. */
const finishedSnapshots = () =>
  namesIn(snapshots)
    .filter((name) => /^\d+$/.test(name))
    .sort()
    .map((name) => join(snapshots, name));

/** Gives a checkout that has built nothing yet the newest snapshot. */
export function restoreDependencies() {
  const snapshot = finishedSnapshots().at(-1);
  if (!snapshot || existsSync(targetDirectory)) return;
  console.error('Set-up: copying the compiled dependencies from the cache.');
  writeWhole(targetDirectory, join(root, 'target.partial'), (draft) =>
    cpSync(snapshot, draft, COPY),
  );
}

/**
 * Makes a new snapshot if the checkout has a dependency that the last one lacks. Snapshots are never
 * merged, since rustc refuses a crate that was compiled against another copy of its dependency.
 */
export function saveDependencies() {
  // Without git, the lock files cannot be listed.
  if (!existsSync(join(root, '.git'))) return;
  const packages = registryPackages();
  const older = finishedSnapshots();
  const kept = new Set(older.slice(-1).flatMap((snapshot) => finishedUnits(snapshot, packages)));
  const units = finishedUnits(targetDirectory, packages);
  if (units.every((unit) => kept.has(unit))) return;

  const isSaved = writeWhole(
    join(snapshots, `${Date.now()}`),
    join(snapshots, `partial-${process.pid}`),
    (draft) => {
      for (const path of [...units, ...outputsOf(units)]) {
        cpSync(join(targetDirectory, path), join(draft, path), COPY);
      }
    },
  );
  if (isSaved) older.forEach(discard);
}

/** The names of the packages that come from crates.io, and so are the same in every clone. */
function registryPackages() {
  const locks = filesNamed('Cargo.lock').map((path) => readFileSync(join(root, path), 'utf8'));
  const entries = locks.join('').matchAll(/^name = "(.+)"\s+version = .+\s+source = "registry/gm);
  return new Set(Array.from(entries, ([, name]) => name));
}

/**
 * The fingerprint folders, `PACKAGE-HASH`, of what cargo has finished building for these packages.
 * @param {string} target
 * @param {Set<string>} packages
 */
function finishedUnits(target, packages) {
  return PROFILE_FOLDERS.map((profile) => join(profile, '.fingerprint'))
    .flatMap((folder) => namesIn(join(target, folder)).map((name) => join(folder, name)))
    .filter((unit) => packages.has(basename(unit).replace(/-\w+$/, '')))
    .filter((unit) => namesIn(join(target, unit)).some((name) => name.endsWith('.json')));
}

/**
 * Cargo ends the name of each output with the hash of its unit.
 * @param {string[]} units
 */
function outputsOf(units) {
  /** @param {string} path */
  const hashOf = (path) => /-([\da-f]{16})(\.\w+)*$/.exec(path)?.[1];
  const hashes = new Set(units.map(hashOf));
  return PROFILE_FOLDERS.flatMap((profile) => [join(profile, 'deps'), join(profile, 'build')])
    .flatMap((folder) => namesIn(join(targetDirectory, folder)).map((name) => join(folder, name)))
    .filter((path) => hashes.has(hashOf(path)));
}

/**
 * The folder appears complete or not at all. A failure costs only time, so it fails no command.
 * @param {string} folder
 * @param {string} draft
 * @param {(draft: string) => void} fill
 */
function writeWhole(folder, draft, fill) {
  try {
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { recursive: true });
    fill(draft);
    renameSync(draft, folder);
    return true;
  } catch (error) {
    console.error(`Going on without the cache of dependencies. ${error}`);
    if (existsSync(draft)) rmSync(draft, { recursive: true, force: true });
    return false;
  }
}

/**
 * Renamed first, so that a clone which is copying it fails, and does not get a part of it.
 * @param {string} snapshot
 */
function discard(snapshot) {
  const discarded = `${snapshot}-discarded`;
  if (!existsSync(snapshot)) return;
  renameSync(snapshot, discarded);
  rmSync(discarded, { recursive: true, force: true });
}
