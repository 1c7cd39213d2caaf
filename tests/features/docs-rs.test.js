// Builds the reference with the settings that docs.rs reads from the manifest.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { targetDirectory, WASM_TARGET } from '../../scripts/lib/toolchain.js';
import { readPage, RUST_PAGES } from '../docs/pages.js';
import { cargo, CRATE, FEATURES, manifest, TARGETS } from './cargo.js';

const settings = manifest.metadata.docs.rs;

const ITEMS = {
  'struct.ClientBuilder.html': ['cookies', 'layer', 'service', 'shared_limit'],
  'struct.CookieJar.html': ['header'],
  'struct.FarFetch.html': ['into_service', 'http_request'],
  'struct.RequestBuilder.html': ['body_path', 'body_stream'],
  'struct.Response.html': ['into_raw'],
  'struct.ServerFnClient.html': [],
  'tower/struct.Service.html': ['call'],
};

const NATIVE_ITEMS = {
  'struct.ClientBuilder.html': ['configure_reqwest'],
  'struct.RequestBuilder.html': ['download_to'],
  'struct.Upload.html': ['path'],
};

test('docs.rs opens on a native target, and has wasm too', () => {
  assert.equal(settings['default-target'], 'x86_64-unknown-linux-gnu');
  assert.deepEqual(settings.targets, [WASM_TARGET]);
});

test('docs.rs turns on every feature that is for Rust users', () => {
  const implied = (name) => [name, ...(manifest.features[name] ?? []).flatMap(implied)];
  const shown = settings.features.flatMap(implied);
  assert.deepEqual(
    FEATURES.filter((name) => !shown.includes(name)),
    ['js', 'js-core'],
  );
});

const folderOf = (host) =>
  join(targetDirectory, host === 'wasm' ? WASM_TARGET : '', 'doc/far_fetch');
const read = (host, page) => readFileSync(join(folderOf(host), page), 'utf8');
const methodsOf = (html) => html.match(/(?<=id="method\.)\w+(?=" class="method")/g) ?? [];

for (const [host, target] of Object.entries(TARGETS)) {
  test(`its pages for ${host} name each feature, and have what those add`, () => {
    rmSync(folderOf(host), { recursive: true, force: true });
    cargo('doc', '--no-deps', ...CRATE, ...target, '--features', settings.features.join());
    for (const name of FEATURES)
      assert.ok(read(host, 'index.html').includes(`<code>${name}</code>`), name);
    const expected = host === 'native' ? [ITEMS, NATIVE_ITEMS] : [ITEMS];
    for (const [page, methods] of expected.flatMap(Object.entries)) {
      const text = read(host, page);
      for (const method of methods) assert.ok(text.includes(`id="method.${method}"`), method);
    }
  });
}

test('the native pages have every item and method of those for wasm', () => {
  const pages = readdirSync(folderOf('wasm'), { recursive: true });
  for (const page of pages.filter((name) => /^(tower\/)?\w+\.\w+\.html$/.test(name))) {
    const shown = methodsOf(read('native', page));
    const lost = methodsOf(read('wasm', page)).filter((method) => !shown.includes(method));
    assert.deepEqual(lost, [], page);
  }
  assert.ok(methodsOf(read('wasm', 'struct.Response.html')).includes('into_raw'));
});

test('the guide has each Rust page of the manual, and its links lead somewhere', () => {
  const modules = readdirSync(join(folderOf('native'), 'guide')).filter((it) => !it.includes('.'));
  const pages = modules.map((name) => `guide/${name}/index.html`);
  const textOf = (page) => /<details class="toggle top-doc"[^]*/.exec(read('native', page))[0];
  for (const source of RUST_PAGES) {
    const [title] = /(?<=^# ).+/.exec(readPage(source));
    assert.ok(
      pages.some((page) => textOf(page).includes(`>${title}</h2>`)),
      source,
    );
  }
  for (const page of pages) {
    for (const [, path, anchor] of textOf(page).matchAll(/href="([^":#]*)(?:#([^"]*))?"/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(join(folderOf('native'), target)), `${page} links to ${path}`);
      if (anchor) assert.ok(read('native', target).includes(`id="${anchor}"`), anchor);
    }
  }
});
