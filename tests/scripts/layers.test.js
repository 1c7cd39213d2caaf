import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/lib/commands.js';

const CRATE = {
  'lib.rs': 'pub use api::Client;\npub use model::Error;',
  'model/mod.rs': 'pub use error::Error;',
  'model/error.rs': 'pub struct Error;',
  'host/mod.rs': 'use web as chosen;\npub(crate) use self::chosen::{clock::{now, sleep}};',
  'host/web/mod.rs': 'pub(crate) mod clock;',
  'host/web/clock.rs': 'use crate::Error;',
  'api/mod.rs': 'pub use builder::Builder;\npub use client::Client;',
  'api/client.rs': '// Not crate::api::Builder.\nconst TEXT: &str = "super::Builder";',
  'api/builder.rs': 'use super::Client;\nuse crate::host::{self, now};',
};

/** The lint's complaints about the crate with `changes`. */
function faults(changes) {
  const folder = mkdtempSync(join(tmpdir(), 'far-fetch-layers-'));
  for (const [file, source] of Object.entries({ ...CRATE, ...changes })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), source);
  }
  const lint = join(root, 'scripts/lint/layers.js');
  const { status, stderr } = spawnSync(process.execPath, [lint, folder], { encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  assert.equal(status, stderr ? 1 : 0);
  return stderr.trim();
}

test('imports that point down pass, whatever comments and strings say', () => {
  assert.equal(faults({}), '');
});

for (const [way, source] of Object.entries({
  'a re-export of its folder': 'use super::{Builder as Other};',
  'a path in its code': 'fn new() { crate::api::builder::new() }',
  'a module that it imports': 'use crate::api;\nfn new() -> api::Builder {}',
  'an inline module': 'mod inner {\n    use super::super::Builder;\n}',
})) {
  test(`a circle in a face is found through ${way}`, () => {
    assert.match(faults({ 'api/client.rs': source }), /circle.*client\.rs > api\/builder\.rs/);
  });
}

test('the model may not import from a host', () => {
  assert.equal(
    faults({ 'model/error.rs': 'fn wait() { crate::host::sleep() }' }),
    'model/error.rs imports host/web/clock.rs, which is not below it.',
  );
});

test('a name of the root counts where it is defined', () => {
  assert.equal(
    faults({ 'host/web/clock.rs': 'use crate::{Client, Error};' }),
    'host/web/clock.rs imports api/client.rs, which is not below it.',
  );
});

test('one face may not import from the other', () => {
  assert.match(faults({ 'js/mod.rs': 'use crate::Client;' }), /js\/mod\.rs imports api\/client/);
});

test('the pipeline may not name a JavaScript type', () => {
  assert.match(faults({ 'pipeline/mod.rs': 'fn run(_: JsValue) {}' }), /mod\.rs:1 names JsValue/);
});

test('a new folder must be given a layer', () => {
  assert.equal(faults({ 'cache/mod.rs': '' }), 'cache/mod.rs is in no layer.');
});
