import assert from 'node:assert/strict';
import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { linkedFiles } from '../../www/server/manual/linked-files.js';
import { temporaryFolder } from './files.js';

test('finds what is linked, but nothing private or outside, even if it is linked', async (t) => {
  const folder = await temporaryFolder(t);
  const links = [
    'more.md#top',
    'src/',
    'a%20b.txt',
    'missing.js',
    '%',
    '.',
    '..',
    '../outside.js',
    '%2e%2e/outside.js',
    join(folder, 'outside.js'),
    'shortcut.js',
    '.git/config',
    '.env',
    'node_modules/a/index.js',
    'src/target/out.rs',
  ];
  const files = {
    'README.md': links.map((href) => `[link](${href})`).join('\n'),
    'more.md': '| A |\n| - |\n| [licence](LICENSE) [back](README.md) |\n\n`[code](unlinked.js)`',
  };
  for (const path of [
    'README.md',
    'more.md',
    'LICENSE',
    'a b.txt',
    'unlinked.js',
    '../outside.js',
    'src/lib.rs',
    'src/key.pem',
    'src/.hidden.js',
    'src/target/out.rs',
    '.git/config',
    '.env',
    'node_modules/a/index.js',
  ]) {
    const location = join(folder, 'root', path);
    await mkdir(dirname(location), { recursive: true });
    await writeFile(location, files[path] ?? '');
  }
  await symlink(join(folder, 'outside.js'), join(folder, 'root/shortcut.js'));

  const found = [...linkedFiles(join(folder, 'root'), 'README.md').keys()];
  assert.deepEqual(found, ['README.md', 'more.md', 'LICENSE', 'src', 'src/lib.rs', 'a b.txt']);
});
