import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/lib/commands.js';
import { pages, readPage, relativeLinks, withoutBlocks } from './pages.js';

/** As GitHub makes them from the headings. */
function anchors(page) {
  const headings = withoutBlocks(readPage(page)).match(/(?<=^#+ ).+/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(page, link) {
  const [path, anchor] = decodeURI(link).split('#');
  const target = path ? posix.join(posix.dirname(page), path) : page;
  if (!existsSync(join(root, target))) return false;
  return !anchor || !target.endsWith('.md') || anchors(target).includes(anchor);
}

for (const page of pages) {
  test(`the relative links of ${page} resolve`, () => {
    const broken = relativeLinks(page).filter((link) => !resolves(page, link));
    assert.deepEqual(broken, []);
  });
}

test('the index links to every page of the manual', () => {
  const linked = relativeLinks('docs/README.md').map((link) => `docs/${link}`);
  const manual = pages.filter((page) => page.startsWith('docs/') && page !== 'docs/README.md');
  const unlisted = manual.filter((page) => !linked.includes(page));
  assert.deepEqual(unlisted, []);
});

// They are no links, since the packages have the manual and not the sources.
test('the paths in the repository that the manual names exist', () => {
  const path = /(?<=`)(?:src|pkg-template|tests|benches|scripts|examples)\/[\w./-]*(?=`)/g;
  const named = pages
    .filter((page) => page.startsWith('docs/'))
    .flatMap((page) => readPage(page).match(path) ?? []);
  assert.notEqual(named.length, 0);
  const missing = named.filter((it) => !existsSync(join(root, it)));
  assert.deepEqual(missing, []);
});

test('a missing file or heading does not resolve', () => {
  assert.equal(resolves('docs/README.md', 'missing.md'), false);
  assert.equal(resolves('docs/README.md', 'errors.md#missing'), false);
});
