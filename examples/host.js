// Builds an example, and serves it beside the playground's API.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { root, run, ScriptError } from '../scripts/lib/commands.js';
import { rustEnvironment, targetDirectory, WASM_TARGET } from '../scripts/lib/toolchain.js';
import { startPlayground } from '../www/server/index.js';
import { exampleRoutes } from './api.js';

export const EXAMPLES = ['yew', 'leptos'];

const examples = join(root, 'examples');

/** @param {string} name */
const outputOf = (name) => join(targetDirectory, 'site', name);

/** @param {string} name */
const rendersOnServer = (name) => name === 'leptos';

/**
 * @param {string} name
 * @param {string[]} args
 */
function cargoBuild(name, ...args) {
  const selection = ['--locked', '--package', `${name}-example`];
  return run(['cargo', 'build', ...selection, ...args], {
    cwd: join(examples, 'rust'),
    env: rustEnvironment(),
  });
}

/** @param {string} name */
export async function buildExample(name) {
  if (rendersOnServer(name)) await cargoBuild(name);
  await cargoBuild(name, '--target', WASM_TARGET);
  const module = join(targetDirectory, WASM_TARGET, 'debug', `${name}-example.wasm`);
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
 * Starts an example's own server in front of the API. Its first line of output is its origin.
 * @param {string} name
 * @param {Awaited<ReturnType<typeof startPlayground>>} api
 */
async function startRenderer(name, api) {
  const program = join(targetDirectory, 'debug', `${name}-example`);
  const child = spawn(program, [api.origin], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  async function close() {
    child.kill();
    await Promise.all([exited, api.close()]);
  }
  for await (const origin of createInterface(child.stdout)) return { origin, close };
  await close();
  throw new ScriptError(`The server of the ${name} example did not start.`);
}

/**
 * @param {string} name
 * @param {Parameters<typeof startPlayground>[0]} [options]
 */
export async function serveExample(name, options) {
  const routes = {
    ...exampleRoutes(),
    'GET /': file(join(examples, 'page/index.html'), 'text/html'),
    'GET /style.css': file(join(examples, 'page/style.css'), 'text/css'),
    'GET /app.js': file(join(outputOf(name), 'app.js'), 'text/javascript'),
    'GET /app_bg.wasm': file(join(outputOf(name), 'app_bg.wasm'), 'application/wasm'),
    ...options?.routes,
  };
  const api = await startPlayground({ ...options, routes });
  return rendersOnServer(name) ? startRenderer(name, api) : api;
}
