// The part of set-up that needs root.
import { outputOf, ScriptError, shellText } from '../lib/commands.js';
import { runStep } from './step.js';

export const hasApt = () => outputOf(['apt-get', '--version']) !== undefined;

/**
 * Installs those of the Debian packages that are missing, or else tells the user what to run. It
 * never calls sudo itself: a package's install script should not gain rights that it was not given.
 * @param {string[]} packages
 */
export function installDebianPackages(packages) {
  const missing = packages.filter(
    (name) => outputOf(['dpkg-query', '--show', '-f=${db:Status-Status}', name]) !== 'installed',
  );
  if (missing.length === 0) return;

  const activity = `installing Debian's ${missing.join(', ')}`;
  const commands = [
    ['apt-get', 'update'],
    ['apt-get', 'install', '--yes', '--no-install-recommends', ...missing],
  ];
  if (process.getuid?.() !== 0) {
    const text = commands.map((command) => `sudo ${shellText(command)}`).join(' && ');
    throw new ScriptError(
      `Root is needed for ${activity}. Run this, then try again:\n\n  ${text}\n`,
    );
  }
  runStep(activity, commands, { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
}
