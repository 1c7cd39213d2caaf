import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { npm, root } from '../lib/commands.js';
import { runStep } from './step.js';

/** @param {string} path */
const readJSON = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** @param {string} project */
function matchesLock(project) {
  const { packages } = readJSON(join(project, 'package-lock.json'));
  return Object.entries(packages).every(([folder, { version, optional, link }]) => {
    const manifest = join(project, folder, 'package.json');
    if (!existsSync(manifest)) return optional;
    return link || readJSON(manifest).version === version;
  });
}

/**
 * Makes a project's `node_modules` match its lock file.
 * @param {string} [project]
 */
export function ensureNpmDependencies(project = root) {
  if (matchesLock(project)) return;
  // With scripts, `npm ci` would run `preprepare`, which starts this set-up again.
  const flags = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund'];
  // The settings of an outer `npm pack --dry-run` or `npm install --global` are inherited.
  const install = npm('ci', ...flags, '--dry-run=false', '--global=false');
  const name = relative(root, project) || 'FarFetch';
  runStep(`installing the npm dependencies of ${name}`, [install], { cwd: project });
}
