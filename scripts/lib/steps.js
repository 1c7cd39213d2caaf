// Runs a list of checks to its end, so that one run shows every failure.
import { ScriptError } from './commands.js';

/**
 * @param {Record<string, () => unknown>} steps
 * @param {string[]} chosen The names of the steps to run; all of them if empty.
 */
export async function runSteps(steps, chosen) {
  const unknown = chosen.find((name) => !Object.hasOwn(steps, name));
  if (unknown !== undefined) {
    throw new ScriptError(`No step "${unknown}". Choose from: ${Object.keys(steps).join(', ')}`);
  }

  const summary = [];
  const failed = [];
  for (const name of chosen.length > 0 ? chosen : Object.keys(steps)) {
    console.error(`\n== ${name}`);
    const start = performance.now();
    let outcome = 'ok';
    try {
      await steps[name]();
    } catch (error) {
      console.error(error instanceof ScriptError ? error.message : error);
      failed.push(name);
      outcome = 'FAILED';
    }
    summary.push(
      `${outcome.padEnd(7)}${name} (${Math.round((performance.now() - start) / 1000)} s)`,
    );
  }
  console.error(`\n${summary.join('\n')}`);
  if (failed.length > 0) throw new ScriptError(`Failed steps: ${failed.join(', ')}`);
}
