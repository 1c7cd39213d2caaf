// Installs what a command needs and lacks. Usage: node scripts/setup.js [purpose ...]
// It runs before `npm ci` has, so neither it nor its imports may import an npm package.
import { join } from 'node:path';
import { main, root, ScriptError } from './lib/commands.js';
import { ensureBrowsers } from './setup/browsers.js';
import { ensureCargoTools } from './setup/cargo-tools.js';
import { ensureNpmDependencies } from './setup/npm-dependencies.js';
import { ensureRustLinters, ensureWasmTarget } from './setup/rust.js';
import { ensureMinio, ensureSeaweed } from './setup/s3-servers.js';

// tsc reads their types.
const ensureBenchmarkPeers = () => ensureNpmDependencies(join(root, 'benches'));
const ensureOpenAPITools = () => ensureNpmDependencies(join(root, 'tests/openapi/tools'));

const compile = [ensureNpmDependencies, ensureWasmTarget];

const ensureChromium = () => ensureBrowsers(['chromium']);
const ensureEngines = () => ensureBrowsers(['chromium', 'firefox', 'webkit']);
const ensureChromiumAndDriver = () => ensureBrowsers(['chromium', 'chromedriver']);

/**
 * Browsers come before the cargo tools, so that a user without root is told before the long wait.
 * @type {Record<string, (() => unknown)[]>}
 */
const NEEDS = {
  test: [...compile, ensureChromiumAndDriver, ensureCargoTools],
  build: [...compile, ensureCargoTools],
  chromium: [ensureNpmDependencies, ensureChromium],
  browsers: [ensureNpmDependencies, ensureEngines],
  openapi: [ensureOpenAPITools],
  minio: [ensureNpmDependencies, ensureMinio],
  seaweedfs: [ensureNpmDependencies, ensureSeaweed],
  lint: [...compile, ensureRustLinters, ensureBenchmarkPeers],
};

await main(async () => {
  const purposes = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(NEEDS);
  const needs = purposes.flatMap((purpose) => {
    if (Object.hasOwn(NEEDS, purpose)) return NEEDS[purpose];
    throw new ScriptError(`No purpose "${purpose}". Choose from: ${Object.keys(NEEDS).join(', ')}`);
  });
  for (const ensure of new Set(needs)) await ensure();
  console.error(`Set-up: ready (${purposes.join(', ')}).`);
});
