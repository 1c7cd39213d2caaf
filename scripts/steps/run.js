// Runs steps side by side and to their end, so that one run shows every failure.
import { appendFileSync, closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { ScriptError, shellText } from '../lib/commands.js';
import { targetDirectory } from '../lib/toolchain.js';
import { runStoppably } from './process.js';
import { summarise } from './summary.js';

/**
 * @typedef {object} Step
 * @property {string} name A part of a suite is called `suite:part`.
 * @property {string[][]} commands They run in turn, until one fails.
 * @property {number} minutes The time limit. It is for hangs, so a slow, cold machine stays within it.
 * @property {NodeJS.ProcessEnv} [env]
 * @property {string[]} [setup] The purposes for which scripts/setup.js must have run, beside `test`.
 * @property {Step} [needs] Must pass first, and runs even if it was not chosen.
 */

/**
 * @typedef {object} Result
 * @property {string} name
 * @property {'ok' | 'FAILED' | 'not run'} outcome
 * @property {number} seconds
 * @property {string} output
 * @property {string} [reason]
 */

/** The time limit of a step that may have to compile Rust dependencies, or wait for one that does. */
export const COMPILING_MINUTES = 20;

/** One more than the cores, since tests spend a third of their time waiting. */
const LANES = Math.min(availableParallelism() + 1, 8);

/**
 * @param {Step[]} steps
 * @param {string[]} names Of steps, or of whole suites.
 */
export function chooseSteps(steps, names) {
  /** @type {(step: Step, name: string) => boolean} */
  const isCalled = (step, name) => step.name === name || step.name.startsWith(`${name}:`);
  const unknown = names.find((name) => !steps.some((step) => isCalled(step, name)));
  if (unknown !== undefined) {
    const known = steps.map(({ name }) => name).join(', ');
    throw new ScriptError(`No step "${unknown}". Choose from: ${known}`);
  }
  return steps.filter((step) => names.some((name) => isCalled(step, name)));
}

/**
 * @param {Step[]} steps They start in this order, so put the longest first.
 * @param {string} [logs] The folder for each step's output, which is printed when that step ends.
 */
export async function runSteps(steps, logs = join(targetDirectory, 'logs')) {
  mkdirSync(logs, { recursive: true });
  const start = performance.now();
  const interrupted = onInterrupt();
  const all = [...new Set([...steps.flatMap(({ needs }) => needs ?? []), ...steps])];
  const waiting = new Set(all);
  /** @type {Set<Promise<unknown>>} */
  const running = new Set();
  /** @type {Map<Step, Result>} */
  const results = new Map();

  /** @param {Step} step */
  async function settle(step) {
    const { name, needs } = step;
    const mayRun = !interrupted.aborted && (!needs || results.get(needs)?.outcome === 'ok');
    /** @type {Result} */
    const notRun = { name, outcome: 'not run', seconds: 0, output: '' };
    results.set(step, mayRun ? await runStep(step, logs, interrupted) : notRun);
  }

  while (results.size < all.length) {
    const next = [...waiting].find(({ needs }) => !needs || results.has(needs));
    if (next && running.size < LANES) {
      waiting.delete(next);
      const task = settle(next).finally(() => running.delete(task));
      running.add(task);
    } else {
      await Promise.race(running);
    }
  }
  summarise(
    all.flatMap((step) => results.get(step) ?? []),
    secondsSince(start),
  );
}

/** The steps have process groups of their own, which Ctrl+C does not reach. */
function onInterrupt() {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => controller.abort(new ScriptError(`Stopped by ${name}.`)));
  }
  return controller.signal;
}

/**
 * @param {Step} step
 * @param {string} logs
 * @param {AbortSignal} interrupted
 * @returns {Promise<Result>}
 */
async function runStep({ name, commands, minutes, env }, logs, interrupted) {
  console.log(`Started ${name}.`);
  const start = performance.now();
  const log = join(logs, `${name.replace(':', '-')}.log`);
  const output = openSync(log, 'w');
  const limit = new AbortController();
  const overrun = new ScriptError(`Stopped at its time limit of ${minutes} min.`);
  const timer = setTimeout(() => limit.abort(overrun), minutes * 60_000);
  const signal = AbortSignal.any([interrupted, limit.signal]);

  let reason;
  try {
    for (const command of commands) {
      appendFileSync(output, `$ ${shellText(command)}\n`);
      await runStoppably(command, { env, output, signal });
    }
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    reason = error.message;
  } finally {
    clearTimeout(timer);
    closeSync(output);
  }

  const [outcome, seconds] = /** @type {const} */ ([reason ? 'FAILED' : 'ok', secondsSince(start)]);
  const text = readFileSync(log, 'utf8');
  console.log(`\n== ${name}: ${outcome} (${seconds} s)\n${text}`);
  return { name, outcome, seconds, output: text, reason };
}

/** @param {number} start */
const secondsSince = (start) => Math.round((performance.now() - start) / 1000);
