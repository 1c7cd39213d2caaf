// Runs a command so that it can be stopped together with every process that it has started.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { root, ScriptError, shellText } from '../lib/commands.js';

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** Milliseconds in which an interrupted command may close its browsers. */
const GRACE = 5000;

/**
 * @param {string[]} command
 * @param {{ env?: NodeJS.ProcessEnv, output: number, signal: AbortSignal }} options `output` is an
 *   open file. A pipe would stay open for as long as any stray process held it.
 */
export async function runStoppably(command, { env, output, signal }) {
  signal.throwIfAborted();
  const [program, ...args] = command;
  const child = spawn(program, args, {
    cwd: root,
    env,
    stdio: ['ignore', output, output],
    detached: HAS_PROCESS_GROUPS,
  });
  const interrupt = () => {
    signalGroup(child, 'SIGINT');
    setTimeout(() => child.kill('SIGKILL'), GRACE).unref();
  };
  signal.addEventListener('abort', interrupt);
  const [status, cause] = await once(child, 'exit').catch((error) => {
    throw new ScriptError(`Could not start ${program}: ${error.message}`);
  });
  signal.removeEventListener('abort', interrupt);
  signalGroup(child, 'SIGKILL');
  signal.throwIfAborted();
  if (status !== 0) throw new ScriptError(`Failed (${cause ?? status}): ${shellText(command)}`);
}

/**
 * @param {import('node:child_process').ChildProcess} child
 * @param {NodeJS.Signals} name
 */
function signalGroup(child, name) {
  try {
    if (HAS_PROCESS_GROUPS && child.pid) process.kill(-child.pid, name);
    else child.kill(name);
  } catch {
    // The whole group has ended.
  }
}
