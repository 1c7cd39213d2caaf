import assert from 'node:assert/strict';
import { copyFile, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root, run } from '../../scripts/lib/commands.js';
import { rustEnvironment, WASM_TARGET } from '../../scripts/lib/toolchain.js';

const env = rustEnvironment();
// Kept between runs, so that the dependencies are compiled once.
const target = join(root, 'examples/target');

const MAIN = `fn main() {
    let request = far_fetch::FarFetch::new().post("/people").data(&["Ada"]).json::<Vec<u64>>();
    drop(std::hint::black_box(request));
}`;

async function temporaryDirectory(context) {
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-crate-'));
  context.after(() => rm(directory, { recursive: true }));
  return directory;
}

/** Builds an app outside the checkout, with `source` as its one dependency. */
async function buildApp(directory, source) {
  const app = join(directory, 'app');
  await mkdir(join(app, 'src'), { recursive: true });
  await writeFile(join(app, 'src/main.rs'), MAIN);
  await writeFile(
    join(app, 'Cargo.toml'),
    `package = { name = "outside", edition = "2024" }
     dependencies.far-fetch = { ${source} }
     profile.dev.debug = false`,
  );
  // The tested versions, so that a new release of a dependency cannot fail this.
  await copyFile(join(root, 'Cargo.lock'), join(app, 'Cargo.lock'));

  const module = join(target, WASM_TARGET, 'debug/outside.wasm');
  await rm(module, { force: true });
  await run(['cargo', 'build', '--target', WASM_TARGET, '--target-dir', target], { cwd: app, env });
  assert.ok(WebAssembly.validate(await readFile(module)));
}

test('The packaged crate holds only what it needs, and builds for wasm', async (context) => {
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
  assert.deepEqual(contents.toSorted(), ['LICENSE-APACHE', 'LICENSE-MIT', 'README.md', 'src']);
  await buildApp(directory, 'path = "../crate"');
});

// Cargo clones the last commit, so uncommitted work is not tested.
test('The crate builds for wasm from a git URL', async (context) => {
  await buildApp(await temporaryDirectory(context), `git = "${pathToFileURL(root)}"`);
});
