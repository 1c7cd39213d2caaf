import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cargo, CRATE, FEATURES, TARGETS } from './cargo.js';

// The library alone, since the tests' own dependencies could supply what a feature forgets.
for (const [host, target] of Object.entries(TARGETS)) {
  for (const features of [...FEATURES, FEATURES.join()]) {
    test(`${features} compiles for ${host} with no warning`, () => {
      cargo('clippy', ...CRATE, ...target, '--features', features, '--', '-D', 'warnings');
    });
  }
}

function dependencies(target, ...features) {
  const flags = ['--edges=normal', '--prefix=none', `--features=${features}`];
  return new Set(cargo('tree', ...CRATE, ...target, ...flags).match(/^\S+/gm));
}

const among = (all, ...names) => names.filter((name) => all.has(name));

test('a feature that is off brings none of its dependencies', () => {
  const optional = ['cookie_store', 'tower-service', 'tracing', 'http', 'tokio'];
  for (const target of Object.values(TARGETS)) {
    assert.deepEqual(among(dependencies(target), ...optional), []);
  }
  assert.deepEqual(among(dependencies(TARGETS.native, 'cookies', 'native'), ...optional), optional);
});

test('native-base brings no TLS and no decompression', () => {
  const heavy = ['rustls', 'async-compression'];
  assert.deepEqual(among(dependencies(TARGETS.native, 'native-base'), ...heavy), []);
  assert.deepEqual(among(dependencies(TARGETS.native, 'native'), ...heavy), heavy);
});

test("native leaves the app's own reqwest clients without decoders and forms", () => {
  const flags = ['--edges=normal', '--depth=1', '--format={p} {f}', '--features=native'];
  const [, features] = /reqwest \S+ (.*)/.exec(cargo('tree', ...CRATE, ...flags));
  const asked = features.split(',').filter((name) => !name.startsWith('__'));
  assert.deepEqual(asked, ['http2', 'rustls']);
});

test('the features for servers bring none of their machinery to wasm', () => {
  const all = dependencies(TARGETS.wasm, 'native', 'cookies');
  assert.deepEqual(among(all, 'cookie_store', 'reqwest', 'tokio', 'url'), []);
});
