// Builds the reference with the settings that docs.rs reads from the manifest.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { targetDirectory, WASM_TARGET } from '../../scripts/lib/toolchain.js';
import { cargo, CRATE, FEATURES, manifest, TARGETS } from './cargo.js';

const settings = manifest.metadata.docs.rs;

const ITEMS = {
  'struct.ClientBuilder.html': ['cookies', 'layer', 'service', 'shared_limit'],
  'struct.CookieJar.html': ['header'],
  'struct.FarFetch.html': ['into_service', 'http_request'],
  'struct.RequestBuilder.html': ['body_path', 'body_stream'],
  'struct.ServerFnClient.html': [],
  'tower/struct.Service.html': ['call'],
};

test('docs.rs turns on every feature that is for Rust users', () => {
  const implied = (name) => [name, ...(manifest.features[name] ?? []).flatMap(implied)];
  const shown = settings.features.flatMap(implied);
  assert.deepEqual(
    FEATURES.filter((name) => !shown.includes(name)),
    ['js', 'js-core'],
  );
});

for (const [host, target] of Object.entries(TARGETS)) {
  test(`its pages for ${host} name each feature, and have what those add`, () => {
    const folder = join(targetDirectory, host === 'wasm' ? WASM_TARGET : '', 'doc/far_fetch');
    rmSync(folder, { recursive: true, force: true });
    cargo('doc', '--no-deps', ...CRATE, ...target, '--features', settings.features.join());
    const read = (page) => readFileSync(join(folder, page), 'utf8');
    for (const name of FEATURES)
      assert.ok(read('index.html').includes(`<code>${name}</code>`), name);
    for (const [page, methods] of Object.entries(ITEMS)) {
      const text = read(page);
      for (const method of methods) assert.ok(text.includes(`id="method.${method}"`), method);
    }
  });
}
