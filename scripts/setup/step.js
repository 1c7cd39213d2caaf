import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { root, ScriptError, shellText } from '../lib/commands.js';

/** @import { SpawnOptions } from 'node:child_process' */

/** The time limit of one command, in case a download hangs. */
const MINUTES = 20;

/**
 * Runs the commands of one step of set-up. The step takes one line of the terminal, and a command's
 * own output is shown only if it fails.
 * @param {string} activity Such as "installing Firefox".
 * @param {string[][]} commands
 * @param {SpawnOptions} [options]
 */
export async function runStep(activity, commands, options) {
  process.stderr.write(`Set-up: ${activity}... `);
  const start = performance.now();
  try {
    for (const command of commands) await runQuietly(command, options);
  } catch (error) {
    console.error('failed.');
    throw error;
  }
  console.error(`done in ${Math.round((performance.now() - start) / 1000)} s.`);
}

/**
 * @param {string[]} command
 * @param {SpawnOptions} [options]
 */
async function runQuietly(command, options) {
  const [program, ...args] = command;
  const child = spawn(program, args, {
    cwd: root,
    ...options,
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: MINUTES * 60_000,
  });
  // What a stopped command leaves running would keep these open.
  child.on(
    'exit',
    () => child.killed && [child.stdout, child.stderr].forEach((pipe) => pipe.destroy()),
  );
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (output += text));
  }
  const [status, signal] = await once(child, 'close').catch((error) => {
    throw new ScriptError(`Could not start ${program}: ${error.message}`);
  });
  if (status === 0) return;
  const cause = child.killed ? `time limit of ${MINUTES} min` : (signal ?? status);
  throw new ScriptError(`${output}\nFailed (${cause}): ${shellText(command)}`);
}
