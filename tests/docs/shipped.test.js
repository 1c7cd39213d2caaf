// Someone who has only a package must be able to follow every link of its pages.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { posix } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/lib/commands.js';
import { rustEnvironment } from '../../scripts/lib/toolchain.js';
import { relativeLinks } from './pages.js';

function output(command, ...args) {
  const options = { cwd: root, env: rustEnvironment(), encoding: 'utf8', stdio: 'pipe' };
  return execFileSync(command, args, options);
}

const PACKAGES = {
  'the npm tarball'() {
    const [{ files }] = JSON.parse(
      output('npm', 'pack', '--dry-run', '--ignore-scripts', '--json'),
    );
    return files.map(({ path }) => path);
  },
  'the crate'() {
    const flags = ['--list', '--locked', '--allow-dirty', '--package', 'far-fetch'];
    return output('cargo', 'package', ...flags).match(/.+/g);
  },
};

function isAmong(files, page, link) {
  const [path] = decodeURI(link).split('#');
  const target = path ? posix.join(posix.dirname(page), path) : page;
  return files.some((file) => file === target || file.startsWith(posix.join(target, '/')));
}

for (const [name, listFiles] of Object.entries(PACKAGES)) {
  test(`${name} has the manual, and all that its pages link to`, () => {
    const files = listFiles();
    for (const page of ['README.md', 'CHANGELOG.md', 'docs/README.md']) {
      assert.ok(files.includes(page), page);
    }
    const broken = files
      .filter((file) => file.endsWith('.md'))
      .flatMap((page) =>
        relativeLinks(page)
          .filter((link) => !isAmong(files, page, link))
          .map((link) => `${page}: ${link}`),
      );
    assert.deepEqual(broken, []);
  });
}
