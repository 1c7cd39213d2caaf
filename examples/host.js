// Builds an example, and serves it beside the playground's API.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root, run } from '../scripts/lib/commands.js';
import { rustEnvironment, WASM_TARGET } from '../scripts/lib/toolchain.js';
import { startPlayground } from '../www/server/index.js';

export const EXAMPLES = ['yew', 'leptos'];

const examples = join(root, 'examples');
const target = join(examples, 'target');

/** @param {string} name */
const outputOf = (name) => join(target, 'site', name);

/**
 * Runs cargo on one example's package.
 * @param {string} name
 * @param {string} subcommand
 * @param {string[]} args
 */
export function cargo(name, subcommand, ...args) {
  const selection = ['--locked', '--package', `${name}-example`, '--target-dir', target];
  return run(['cargo', subcommand, ...selection, ...args], {
    cwd: examples,
    env: rustEnvironment(),
  });
}

/** @param {string} name */
export async function buildExample(name) {
  await cargo(name, 'build', '--target', WASM_TARGET);
  const module = join(target, WASM_TARGET, 'debug', `${name}-example.wasm`);
  const output = ['--out-dir', outputOf(name), '--out-name', 'app', '--no-typescript'];
  await run(['wasm-bindgen', module, '--target', 'web', ...output], { env: rustEnvironment() });
}

/**
 * @param {string} path
 * @param {string} type
 * @returns {import('../www/server/router.js').Handler}
 */
function file(path, type) {
  return async ({ response }) => {
    const content = await readFile(path);
    response.setHeader('Content-Type', type).end(content);
  };
}

/**
 * @param {string} name
 * @param {Parameters<typeof startPlayground>[0]} [options]
 */
export function serveExample(name, options) {
  const routes = {
    'GET /': file(join(examples, 'page/index.html'), 'text/html'),
    'GET /style.css': file(join(examples, 'page/style.css'), 'text/css'),
    'GET /app.js': file(join(outputOf(name), 'app.js'), 'text/javascript'),
    'GET /app_bg.wasm': file(join(outputOf(name), 'app_bg.wasm'), 'application/wasm'),
    ...options?.routes,
  };
  return startPlayground({ ...options, routes });
}
