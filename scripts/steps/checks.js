// What `npm test` and `npm run lint` have in common.
import { join } from 'node:path';
import { saveDependencies } from '../lib/dependency-cache.js';
import { targetDirectory } from '../lib/toolchain.js';
import { runSteps } from './run.js';

/** The time limit of a step that may have to compile Rust dependencies, or wait for one that does. */
export const COMPILING_MINUTES = 20;

/**
 * Runs the steps, and keeps the dependencies that they compiled, whether or not they pass.
 * @param {import('./run.js').Step[]} steps
 */
export const runChecks = (steps) =>
  runSteps(steps, join(targetDirectory, 'logs')).finally(saveDependencies);
