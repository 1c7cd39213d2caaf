import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/lib/commands.js';
import { rustEnvironment, targetDirectory, WASM_TARGET } from '../../scripts/lib/toolchain.js';
import { blocks, readPage, RUST_PAGES } from './pages.js';

const crate = join(targetDirectory, 'manual-examples');
const rustBlocks = blocks.filter(({ language }) => language === 'rust');

// A block that needs a framework names the example that it is from, and is compiled there.
const SOURCE_LINE = /^\/\/ (examples\/\S+\.rs)\n/;
const excerpts = rustBlocks.filter(({ code }) => SOURCE_LINE.test(code));
const examples = rustBlocks.filter((block) => !excerpts.includes(block));

const NATIVE_ONLY = /\.download_to\(|tokio::/;
const HOSTS = {
  wasm: {
    flags: ['--target', WASM_TARGET],
    blocks: examples.filter(({ code }) => !NATIVE_ONLY.test(code)),
  },
  // With `send`, which asks the most of hooks. TLS would add only time.
  'a server': {
    flags: ['--features', 'far-fetch/native-base,far-fetch/send'],
    blocks: examples.filter(({ page }) => RUST_PAGES.includes(page)),
  },
};

const MANIFEST = `[package]
name = "manual-examples"
edition = "2024"

[dependencies]
far-fetch = { path = "../..", features = ["cookies", "tower"] }
axum = { version = "0.8", default-features = false }
tower = { version = "0.5", features = ["limit", "util"] }
http-body-util = "0.1"
http = "1"
futures-util = "0.3"
serde = { version = "1", features = ["derive"] }
serde_json = "1"
web-sys = { version = "0.3", features = ["console"] }

[target.'cfg(not(target_arch = "wasm32"))'.dependencies]
tokio = { version = "1", features = ["macros", "rt-multi-thread"] }

[profile.dev]
debug = false

[workspace]
`;

// An example may bind a result only to show its type.
const LIBRARY_HEAD = `#![deny(warnings)]
#![allow(unused_variables, dead_code)]

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Person { name: String }
`;

const asModule = (code) => `#[allow(unused_imports)]
use crate::Person;

pub async fn example(
    api: far_fetch::FarFetch,
    picked: web_sys::FileList,
    file: web_sys::File,
) -> far_fetch::Result<()> {
${code}
Ok(())
}
`;

function writeCrate(chosen) {
  const source = join(crate, 'src');
  rmSync(source, { recursive: true, force: true });
  mkdirSync(source, { recursive: true });
  // Named after its place, so that a compiler error says where the block is.
  const declarations = chosen.map(({ page, line, code }) => {
    const name = `${page}_${line}`.toLowerCase().replaceAll(/\W/g, '_');
    writeFileSync(join(source, `${name}.rs`), asModule(code));
    return `pub mod ${name};\n`;
  });
  writeFileSync(join(source, 'lib.rs'), LIBRARY_HEAD + declarations.join(''));
  writeFileSync(join(crate, 'Cargo.toml'), MANIFEST);
  copyFileSync(join(root, 'Cargo.lock'), join(crate, 'Cargo.lock'));
}

for (const [host, { flags, blocks: chosen }] of Object.entries(HOSTS)) {
  test(`${chosen.length} Rust blocks compile for ${host}, with no warning`, () => {
    writeCrate(chosen);
    const options = { cwd: crate, env: rustEnvironment(), encoding: 'utf8' };
    const { status, stderr } = spawnSync('cargo', ['build', '--quiet', ...flags], options);
    assert.equal(status, 0, stderr);
  });
}

test("reqwest's habit of `json(&body)` leads to the right call", () => {
  // The compiler's complaint about an extra argument cannot be changed.
  const summary = /((?: *\/\/\/ .*\n)+)(?: *\/\/\/.*\n)+ *pub fn json</;
  assert.match(
    summary.exec(readPage('src/client/request_builder.rs'))[1],
    /to send JSON[^]*`body_json`/,
  );
});

const unindented = (code) => code.replaceAll(/^ +/gm, '').trim();

for (const { page, line, code } of excerpts) {
  const [sourceLine, path] = SOURCE_LINE.exec(code);
  test(`the block at ${page}:${line} is in ${path}`, () => {
    assert.ok(unindented(readPage(path)).includes(unindented(code.slice(sourceLine.length))));
  });
}
