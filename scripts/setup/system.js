// The part of set-up that needs root.
import { outputOf, run, ScriptError, shellText } from '../lib/commands.js';

/**
 * Runs the commands as root, or else tells the user what to run. It never calls sudo itself: a
 * package's install script should not gain rights that it was not given.
 * @param {string} purpose Completes "Root is needed to ...".
 * @param {string[][]} commands
 */
export async function runAsRoot(purpose, commands) {
  if (process.getuid?.() !== 0) {
    const text = commands.map((command) => `sudo ${shellText(command)}`).join(' && ');
    throw new ScriptError(`Root is needed to ${purpose}. Run this, then try again:\n\n  ${text}\n`);
  }
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const command of commands) await run(command, { env });
}

export const hasApt = () => outputOf(['apt-get', '--version']) !== undefined;

/**
 * Installs those of the Debian packages that are missing.
 * @param {string[]} packages
 */
export async function installDebianPackages(packages) {
  const missing = packages.filter(
    (name) => outputOf(['dpkg-query', '--show', '-f=${db:Status-Status}', name]) !== 'installed',
  );
  if (missing.length === 0) return;
  console.error(`Set-up: installing Debian's ${missing.join(', ')}.`);
  await runAsRoot('install packages', [
    ['apt-get', 'update'],
    ['apt-get', 'install', '--yes', '--no-install-recommends', ...missing],
  ]);
}
