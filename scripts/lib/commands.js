// Runs other programs from the project's root.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A failure whose message says all that the user needs, so it is shown without a stack. */
export class ScriptError extends Error {}

/**
 * The command as one would type it in a POSIX shell.
 * @param {string[]} command
 */
export const shellText = (command) =>
  command
    .map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`))
    .join(' ');

/** @param {string[]} args */
export const node = (...args) => [process.execPath, ...args];

/**
 * Under `npm run`, calls that same npm through node: on Windows, `npm` is not an executable.
 * @param {string[]} args
 */
export function npm(...args) {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js') ? [process.execPath, script, ...args] : ['npm', ...args];
}

/**
 * Shows the command, runs it on this terminal, and throws if it fails.
 * @param {string[]} command
 * @param {import('node:child_process').SpawnOptions} [options]
 */
export async function run(command, options) {
  const [program, ...args] = command;
  console.error(`$ ${shellText(command)}`);
  const child = spawn(program, args, { cwd: root, stdio: 'inherit', ...options });
  const [status, signal] = await once(child, 'exit').catch((error) => {
    throw new ScriptError(`Could not start ${program}: ${error.message}`);
  });
  if (status !== 0) throw new ScriptError(`Failed (${signal ?? status}): ${shellText(command)}`);
}

/**
 * What the command prints, or `undefined` if it is missing or fails.
 * @param {string[]} command
 * @param {NodeJS.ProcessEnv} [env]
 */
export function outputOf([program, ...args], env) {
  const { status, stdout } = spawnSync(program, args, { cwd: root, env, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Runs a script's body, and turns a `ScriptError` into its message and a failing exit code.
 * @param {() => unknown} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}
