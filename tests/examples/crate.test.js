import assert from 'node:assert/strict';
import { copyFile, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root, run } from '../../scripts/lib/commands.js';
import { rustEnvironment, targetDirectory, WASM_TARGET } from '../../scripts/lib/toolchain.js';

const MAIN = `fn main() {
    let request = far_fetch::FarFetch::new().post("/people").data(&["Ada"]).json::<Vec<u64>>();
    drop(std::hint::black_box(request));
}`;

// `send` was once the name of one of the crate's own exports.
const EXPORTS_SEND = `use far_fetch::{FarFetch, Response};

#[wasm_bindgen::prelude::wasm_bindgen]
pub async fn send() -> String {
    let request = FarFetch::new().get("/").transport(|_| async { Response::new(200, &[], "long") });
    request.max_response_size(1).text().await.unwrap_or_else(|error| error.to_string())
}

fn main() {}`;

const FROM_CHECKOUT = `path = ${JSON.stringify(root)}`;

async function temporaryDirectory(context) {
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-crate-'));
  context.after(() => rm(directory, { recursive: true }));
  return directory;
}

const env = rustEnvironment();

/** Writes an app outside the checkout, and returns a function that runs cargo there. */
async function createApp(directory, dependencies, main = MAIN) {
  const app = join(directory, 'app');
  await mkdir(join(app, 'src'), { recursive: true });
  await writeFile(join(app, 'src/main.rs'), main);
  await writeFile(
    join(app, 'Cargo.toml'),
    `package = { name = "outside", edition = "2024" }
     profile.dev.debug = false
     [dependencies]
     ${dependencies.join('\n')}`,
  );
  // The tested versions, so that a new release of a dependency cannot fail this.
  await copyFile(join(root, 'Cargo.lock'), join(app, 'Cargo.lock'));
  return (...args) => run(['cargo', ...args], { cwd: app, env });
}

/** Builds such an app, and returns the path of its module. */
async function buildApp(directory, dependencies, main) {
  const cargo = await createApp(directory, dependencies, main);
  const module = join(targetDirectory, WASM_TARGET, 'debug/outside.wasm');
  await rm(module, { force: true });
  await cargo('build', '--target', WASM_TARGET);
  assert.ok(WebAssembly.validate(await readFile(module)));
  return module;
}

test('The packaged crate holds only what it needs, and builds with its rustdoc', async (context) => {
  const directory = await temporaryDirectory(context);
  // Building the app verifies it, and for the target that matters.
  const flags = ['--locked', '--allow-dirty', '--no-verify', '--target-dir', directory];
  await run(['cargo', 'package', '--package', 'far-fetch', ...flags], { env });
  const archive = (await readdir(join(directory, 'package'))).find((n) => n.endsWith('.crate'));
  const crate = join(directory, 'crate');
  await mkdir(crate);
  await run([
    'tar',
    '-xzf',
    join(directory, 'package', archive),
    '-C',
    crate,
    '--strip-components=1',
  ]);

  const contents = (await readdir(crate)).filter((name) => !/^\.?cargo/i.test(name));
  assert.deepEqual(contents.toSorted(), [
    'CHANGELOG.md',
    'LICENSE-APACHE',
    'LICENSE-MIT',
    'README.md',
    'build.rs',
    'docs',
    'examples',
    'src',
  ]);
  await buildApp(directory, ['far-fetch = { path = "../crate" }']);

  const doc = ['cargo', 'doc', '--no-deps', '--package', 'far-fetch', '--target', WASM_TARGET];
  const guide = join(targetDirectory, WASM_TARGET, 'doc/far_fetch/guide');
  await rm(guide, { recursive: true, force: true });
  await run(doc, { cwd: join(directory, 'app'), env: { ...env, RUSTDOCFLAGS: '-D warnings' } });
  assert.match(await readFile(join(guide, 'basics/index.html'), 'utf8'), /From reqwest/);
});

// Cargo clones the last commit, so uncommitted work is not tested.
test('The crate builds for wasm from a git URL', async (context) => {
  const dependency = `far-fetch = { git = "${pathToFileURL(root)}" }`;
  await buildApp(await temporaryDirectory(context), [dependency]);
});

test("The `js` feature leaves an app its own exports, and Rust's spelling", async (context) => {
  const directory = await temporaryDirectory(context);
  const dependencies = [
    `far-fetch = { ${FROM_CHECKOUT}, features = ["js"] }`,
    'wasm-bindgen = "0.2"',
    'wasm-bindgen-futures = "0.4"',
  ];
  const module = await buildApp(directory, dependencies, EXPORTS_SEND);
  await run(['wasm-bindgen', module, '--target', 'nodejs', '--out-dir', directory], { env });
  const { default: app } = await import(pathToFileURL(join(directory, 'outside.js')).href);
  assert.match(await app.send(), /`max_response_size`/);
});

test('The crate compiles with the oldest wasm-bindgen that it allows', async (context) => {
  const manifest = await readFile(join(root, 'Cargo.toml'), 'utf8');
  const [, floor] = /^wasm-bindgen = "(\d+\.\d+\.\d+)"$/m.exec(manifest);
  const directory = await temporaryDirectory(context);
  const features = '["native", "send", "http", "server-fn", "error-path"]';
  const cargo = await createApp(directory, [
    `far-fetch = { ${FROM_CHECKOUT}, features = ${features} }`,
    `wasm-bindgen = "=${floor}"`,
  ]);
  // Each release of js-sys and web-sys takes exactly one wasm-bindgen, so the lock file cannot stay.
  await rm(join(directory, 'app/Cargo.lock'));
  await cargo('check', '--target', WASM_TARGET);
});
