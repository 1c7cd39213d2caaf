import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { root } from '../../scripts/lib/commands.js';
import { rustEnvironment } from '../../scripts/lib/toolchain.js';

const directory = mkdtempSync(join(tmpdir(), 'far-fetch-cache-'));
after(() => rmSync(directory, { recursive: true }));

/** A checkout with the project's scripts, and a program of one dependency that prints `name`. */
function createClone(name) {
  const cwd = join(directory, name);
  mkdirSync(join(cwd, 'src'), { recursive: true });
  for (const path of ['scripts/lib', 'package.json', 'Cargo.lock']) {
    cpSync(join(root, path), join(cwd, path), { recursive: true });
  }
  writeFileSync(
    join(cwd, 'Cargo.toml'),
    'package = { name = "app", edition = "2024" }\ndependencies.percent-encoding = "2"',
  );
  writeFileSync(join(cwd, 'src/main.rs'), `fn main() { print!("${name}") }`);

  const env = {
    ...rustEnvironment(),
    CARGO_TARGET_DIR: join(cwd, 'target'),
    XDG_CACHE_HOME: join(directory, 'cache'),
  };
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  run('git', 'init');
  return {
    cache: (action) =>
      run(
        process.execPath,
        '-e',
        `import('./scripts/lib/dependency-cache.js').then((cache) => cache.${action}())`,
      ),
    compiled: () =>
      run('cargo', 'build', '--message-format=json')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
        .filter(({ fresh }) => fresh === false)
        .map(({ target }) => target.name),
    output: () => run('cargo', 'run'),
  };
}

test("a fresh clone gets another's dependencies, and never its own code", () => {
  // Both exist before the first build, so the second's sources look older than that build.
  const [first, second] = [createClone('first'), createClone('second')];
  first.cache('restoreDependencies');
  assert.deepEqual(first.compiled(), ['percent_encoding', 'app']);
  first.cache('saveDependencies');

  second.cache('restoreDependencies');
  assert.deepEqual(second.compiled(), ['app']);
  assert.equal(second.output(), 'second');
});
