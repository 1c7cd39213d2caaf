import assert from 'node:assert/strict';
import { readdir, readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { marked } from 'marked';
import { texts, usePlayground } from './open.js';

const open = usePlayground();
const read = (path) => readFile(new URL(`../..${path}`, import.meta.url), 'utf8');
const follow = (page, link) => Promise.all([page.waitForNavigation(), page.click(link)]);

const chapters = await readdir(new URL('../../docs', import.meta.url));
const PAGES = [
  '/README.md',
  '/CHANGELOG.md',
  ...chapters.filter((name) => name.endsWith('.md')).map((name) => `/docs/${name}`),
];

test('links to the manual, whose own links are all kept and all lead somewhere', async (t) => {
  const { page, origin } = await open(t);
  await follow(page, 'nav .manual');
  assert.deepEqual(await texts(page, 'h1'), ['The FarFetch manual']);

  const linked = new Set();
  for (const path of PAGES) {
    await page.goto(origin + path);
    const targets = await page.$$eval('main a, main img', (elements) =>
      elements.map(({ href, src }) => href ?? src),
    );
    const written = marked.parse(await read(path)).match(/<(a|img) /g) ?? [];
    assert.equal(targets.length, written.length, path);
    for (const target of targets) if (target.startsWith(origin)) linked.add(target);
  }
  assert.ok(linked.has(`${origin}/docs/errors.md`));
  for (const url of linked) {
    const response = await fetch(url);
    assert.equal(response.status, 200, url);
    const anchor = decodeURIComponent(new URL(url).hash.slice(1));
    assert.ok((await response.text()).includes(anchor && `id="${anchor}"`), url);
  }
});

test('shows a licence, a folder and a source file as text', async (t) => {
  const { page, origin } = await open(t);
  await page.goto(`${origin}/README.md`);
  await follow(page, 'a[href="LICENSE-MIT"]');
  assert.deepEqual(await texts(page, 'pre'), [await read('/LICENSE-MIT')]);

  await follow(page, 'nav a::-p-text(Contents)');
  await follow(page, 'a[href$="downloads.md"]');
  await follow(page, 'a[href$="examples/download"]');
  // Its types are in angle brackets.
  await follow(page, 'main a::-p-text(complete.js)');
  assert.deepEqual(await texts(page, 'pre'), [await read('/examples/download/complete.js')]);
  assert.equal(await page.title(), 'examples/download/complete.js · FarFetch');
});

test('gives each page its own title', async (t) => {
  const { page, origin } = await open(t);
  const titles = [];
  for (const path of PAGES) {
    await page.goto(origin + path);
    const [heading] = await texts(page, 'h1');
    titles.push(await page.title());
    assert.ok(titles.at(-1).startsWith(heading), path);
  }
  assert.equal(new Set(titles).size, PAGES.length);
});

test('opens the contents at /docs/, and offers them where there is no page', async (t) => {
  const { page, origin } = await open(t);
  for (const path of ['/docs', '/docs/']) {
    await page.goto(origin + path);
    assert.equal(page.url(), `${origin}/docs/README.md`);
  }
  assert.equal((await page.goto(`${origin}/docs/missing.md`)).status(), 404);
  assert.deepEqual(await texts(page, 'h1'), ['Not found']);
  await follow(page, 'nav a::-p-text(Contents)');
  assert.deepEqual(await texts(page, 'h1'), ['The FarFetch manual']);
});

test('hides no column of any table, on a phone or a tablet', async (t) => {
  const { page, origin } = await open(t);
  for (const path of PAGES) {
    await page.goto(origin + path);
    for (const width of [320, 700]) {
      await page.setViewport({ width, height: 640 });
      const overflowing = await page.$$eval('html, table', (boxes) =>
        boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.tagName),
      );
      assert.deepEqual(overflowing, [], `${path} at ${width}`);
    }
  }
});

test("names each cell's column in the comparison on a phone", async (t) => {
  const { page, origin } = await open(t);
  await page.setViewport({ width: 320, height: 640 });
  await page.goto(`${origin}/README.md`);
  const { columns, labels } = await page.$eval('table', ({ rows: [head, first] }) => ({
    columns: [...head.cells].slice(1).map((cell) => `"${cell.textContent}"`),
    labels: [...first.cells].slice(1).map((cell) => getComputedStyle(cell, '::before').content),
  }));
  assert.ok(labels.includes('"FarFetch"'));
  assert.deepEqual(labels, columns);
});
