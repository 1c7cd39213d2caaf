// Fails if the package or a small Rust app is past its budget, or the app carries unused features.
import { main, ScriptError } from '../scripts/lib/commands.js';
import { BUDGETS } from './budgets.js';
import { readArguments } from './lib/arguments.js';
import { rustApp } from './lib/rust-apps.js';
import { clientSize, entrySize, packageWasm, rustAppSize } from './measure/sizes.js';
import { table } from './report/tables.js';

/** Text that only one feature needs. The Rust app uses none of them. */
const FEATURE_TEXTS = {
  retry: 'retry-after',
  auth: 'Bearer',
  'token refresh': 'The refresh',
  events: 'text/event-stream',
  reconnection: 'Last-Event-ID',
  NDJSON: 'application/x-ndjson',
  dedupe: 'The shared request',
  buckets: 'CompleteMultipartUpload',
  'upload progress': 'XMLHttpRequest',
};

/** @param {string} pkg */
async function budgetFaults(pkg) {
  const sizes = [
    { name: 'Slim entry', size: await clientSize('far-fetch-slim', pkg), budget: BUDGETS.slim },
    { name: 'Default entry', size: await clientSize('far-fetch', pkg), budget: BUDGETS.default },
    { name: 'Core entry', size: await clientSize('far-fetch-core', pkg), budget: BUDGETS.core },
    {
      name: 'OpenAPI entry',
      size: await entrySize(pkg, 'openapi/index.js'),
      budget: BUDGETS.openAPI,
    },
    { name: 'Uploads entry', size: await entrySize(pkg, 'uploads.js'), budget: BUDGETS.uploads },
    { name: 'Rust app', size: await rustAppSize('far-fetch'), budget: BUDGETS.rustApp },
  ];
  const lines = sizes.map(({ name, size, budget }) => [name, size.toFixed(3), String(budget)]);
  console.log(await table(['Gzipped', 'KB', 'Budget'], lines));
  return sizes
    .filter(({ size, budget }) => size > budget)
    .map(({ name, size, budget }) => `${name}: ${(size - budget).toFixed(3)} KB past its budget.`);
}

/** @param {string} pkg */
async function featureFaults(pkg) {
  const everything = await packageWasm(pkg);
  const { wasm, glue } = await rustApp('far-fetch');
  const app = Buffer.concat([wasm, glue]);
  const faults = Object.entries(FEATURE_TEXTS).flatMap(([feature, text]) => {
    // A text that has been reworded would be absent from the app whatever was linked.
    if (!everything.includes(text)) return `"${text}" no longer marks ${feature}: choose another.`;
    return app.includes(text) ? `The Rust app does not use ${feature}, yet holds "${text}".` : [];
  });
  if (faults.length === 0) {
    console.log(`The Rust app holds no text of: ${Object.keys(FEATURE_TEXTS).join(', ')}.`);
  }
  return faults;
}

await main(async () => {
  const { pkg } = readArguments('node benches/size.js [--pkg dir]', {});
  const faults = [...(await budgetFaults(pkg)), ...(await featureFaults(pkg))];
  if (faults.length > 0) throw new ScriptError(faults.join('\n'));
});
