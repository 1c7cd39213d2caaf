// The last lines of a run, which may be all that is read of it.
import { stripVTControlCharacters } from 'node:util';
import { ScriptError } from '../lib/commands.js';

/** @import { Result } from './run.js' */

/** How the test runners and compilers in use begin a line that names a failure. */
const NAMES_A_FAILURE =
  /^(✖ (?!failing tests)|FAILED in |test .* FAIL(ED)?$|error(\[\w+\])?: |--> )/;

const LINES_SHOWN = 12;

/**
 * Prints each step's time, and throws if any did not pass.
 * @param {Result[]} results
 * @param {number} seconds
 */
export function summarise(results, seconds) {
  for (const { name, outcome, seconds } of results) {
    console.log(`${outcome.padEnd(8)}${name} (${seconds} s)`);
  }
  console.log(`The run took ${seconds} s.`);
  if (results.every(({ outcome }) => outcome === 'ok')) return;

  const failed = results.filter(({ outcome }) => outcome === 'FAILED');
  const details = failed.map(({ name, reason, output }) =>
    [`${name}: ${reason}`, ...failureLines(output)].join('\n    '),
  );
  const names = failed.map(({ name }) => name).join(', ');
  throw new ScriptError([...details, `Failed steps: ${names}`].join('\n\n'));
}

/**
 * The lines that name what failed, or else the last ones.
 * @param {string} output
 */
function failureLines(output) {
  const lines = stripVTControlCharacters(output)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const named = [...new Set(lines.filter((line) => NAMES_A_FAILURE.test(line)))];
  return named.length > 0 ? named.slice(0, LINES_SHOWN) : lines.slice(-LINES_SHOWN);
}
