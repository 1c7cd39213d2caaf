// Runs in the browser: gives an example the names that docs/README.md promises.
import { assert } from 'chai';
import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { typed } from 'far-fetch-wasm/openapi';

const picked = new DataTransfer();
picked.items.add(new File(['first'], 'a.txt', { type: 'text/plain' }));
picked.items.add(new File(['second'], 'b.txt', { type: 'text/plain' }));
const input = document.querySelector('input');
input.files = picked.files;

const reached = [];
const failures = [];

// Does not throw, since the example's own `catch` could swallow that.
function checkClaim(line, actual, expected) {
  reached.push(line);
  try {
    assert.deepEqual(actual, expected);
  } catch {
    failures.push(`Line ${line} gives ${JSON.stringify(actual) ?? actual}`);
  }
}

addEventListener('unhandledrejection', ({ reason }) => failures.push(`Unhandled: ${reason}`));
addEventListener('error', ({ message }) => failures.push(message));

Object.assign(globalThis, {
  FarFetch,
  FarFetchError,
  ff: new FarFetch({ baseURL: '/api' }),
  api: typed(new FarFetch({ baseURL: '/api' })),
  input,
  files: input.files,
  file: input.files[0],
  checkClaim,
});

export async function runExample() {
  await import('./example.js').catch((error) => failures.push(`Thrown: ${error}`));
  // Unhandled rejections are reported in a later task.
  await new Promise((resolve) => setTimeout(resolve, 20));
  return { reached, failures };
}
