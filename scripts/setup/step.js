import { spawnSync } from 'node:child_process';
import { root, ScriptError, shellText } from '../lib/commands.js';

/** @typedef {Pick<import('node:child_process').SpawnOptions, 'cwd' | 'env'>} Options */

/** The time limit of one command, in case a download hangs. */
const MINUTES = 20;

/**
 * Runs the commands of one step of set-up. The step takes one line of the terminal, and a command's
 * own output is shown only if it fails.
 * @param {string} activity Such as "installing Firefox".
 * @param {string[][]} commands
 * @param {Options} [options]
 */
export function runStep(activity, commands, options) {
  process.stderr.write(`Set-up: ${activity}... `);
  const start = performance.now();
  for (const command of commands) {
    const { status, signal, error, stdout, stderr } = spawnSync(command[0], command.slice(1), {
      cwd: root,
      ...options,
      encoding: 'utf8',
      maxBuffer: Infinity,
      timeout: MINUTES * 60_000,
    });
    if (status === 0) continue;
    console.error('failed.');
    const verdict = `Failed (${error?.message ?? signal ?? status}): ${shellText(command)}`;
    throw new ScriptError([stdout, stderr, verdict].filter(Boolean).join('\n'));
  }
  console.error(`done in ${Math.round((performance.now() - start) / 1000)} s.`);
}
