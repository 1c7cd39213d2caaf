// The part of set-up that needs root.
import { outputOf, ScriptError, shellText } from '../lib/commands.js';
import { runStep } from './step.js';

/**
 * Runs the commands as root, or else tells the user what to run. It never calls sudo itself: a
 * package's install script should not gain rights that it was not given.
 * @param {string} activity Such as "installing Firefox".
 * @param {string[][]} commands
 */
export function runAsRoot(activity, commands) {
  if (process.getuid?.() !== 0) {
    const text = commands.map((command) => `sudo ${shellText(command)}`).join(' && ');
    throw new ScriptError(
      `Root is needed for ${activity}. Run this, then try again:\n\n  ${text}\n`,
    );
  }
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  runStep(activity, commands, { env });
}

export const hasApt = () => outputOf(['apt-get', '--version']) !== undefined;

/**
 * Installs those of the Debian packages that are missing.
 * @param {string[]} packages
 */
export function installDebianPackages(packages) {
  const missing = packages.filter(
    (name) => outputOf(['dpkg-query', '--show', '-f=${db:Status-Status}', name]) !== 'installed',
  );
  if (missing.length === 0) return;
  runAsRoot(`installing Debian's ${missing.join(', ')}`, [
    ['apt-get', 'update'],
    ['apt-get', 'install', '--yes', '--no-install-recommends', ...missing],
  ]);
}
