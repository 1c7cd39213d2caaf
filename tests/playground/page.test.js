import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { test } from 'node:test';
import { blockStorage, reload, submit, texts, usePlayground } from './open.js';

const open = usePlayground();

test('lists, beside each demo, the code of a module that the page runs', async (t) => {
  const { page } = await open(t);
  await page.waitForFunction(() => !document.querySelector('.source code:empty'));
  const listings = await page.$$eval('section', (sections) =>
    sections.map((section) => {
      const { href, pathname } = section.querySelector('.source a');
      const loaders = performance.getEntriesByName(href).map((entry) => entry.initiatorType);
      return { pathname, loaders, shown: section.querySelector('.source code').textContent };
    }),
  );
  assert.equal(listings.length, 8);
  const codeLines = (text) => text.split('\n').filter((line) => !/^\s*(\/\*\*|\*|$)/.test(line));
  for (const { pathname, loaders, shown } of listings) {
    const file = await readFile(new URL(`../../www${pathname}`, import.meta.url), 'utf8');
    assert.deepEqual(shown.split('\n').filter(Boolean), codeLines(file));
    assert.ok(loaders.includes('script'), `${pathname} is not imported`);
  }
});

test('switches every listing to Rust and back', async (t) => {
  const { page } = await open(t);
  await page.waitForFunction(() => !document.querySelector('.source code:empty'));
  const javascript = await texts(page, '.source code');
  await page.click('#retry button[value=rs]');

  const paths = await page.$$eval('.source a', (links) => links.map((link) => link.pathname));
  const compiled = await readFile(new URL('main.rs', import.meta.url), 'utf8');
  for (const [index, shown] of (await texts(page, '.source code')).entries()) {
    const file = await readFile(new URL(`../../www${paths[index]}`, import.meta.url), 'utf8');
    assert.equal(shown, file.trimEnd());
    assert.ok(compiled.includes(`mod ${basename(paths[index], '.rs')};`), paths[index]);
  }
  assert.deepEqual(await texts(page, '[aria-pressed=true]'), Array(paths.length).fill('Rust'));

  await page.click('#people button[value=js]');
  assert.deepEqual(await texts(page, '.source code'), javascript);
});

test('keeps the choice of language through a reload', async (t) => {
  const { page } = await open(t);
  for (const [language, name] of [
    ['rs', 'Rust'],
    ['js', 'JavaScript'],
  ]) {
    await page.click(`button[value=${language}]`);
    const listings = await texts(page, '.source code');
    await reload(page);
    assert.deepEqual(await texts(page, '[aria-pressed=true]'), Array(8).fill(name));
    assert.deepEqual(await texts(page, '.source code'), listings);
  }
});

test('loads and switches language where storage is blocked', async (t) => {
  const { page } = await open(t);
  await blockStorage(page);
  await page.click('button[value=rs]');
  assert.deepEqual(await texts(page, '[aria-pressed=true]'), Array(8).fill('Rust'));
});

test('has no listing that scrolls sideways on a phone', async (t) => {
  const { page } = await open(t);
  await page.setViewport({ width: 320, height: 640 });
  await page.waitForFunction(() => !document.querySelector('.source code:empty'));
  for (const language of ['js', 'rs']) {
    await page.click(`button[value=${language}]`);
    const overflowing = await page.$$eval('html, .source, .source pre', (boxes) =>
      boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.textContent),
    );
    assert.deepEqual(overflowing, []);
  }
});

test('runs under a policy that allows WebAssembly but no eval', async (t) => {
  const { response } = await open(t);
  const policy = response.headers()['content-security-policy'];
  assert.match(policy, /script-src 'self' 'wasm-unsafe-eval' 'sha256-[^' ]+';/);
});

test('fits a narrow phone, with long text and a timeline on show', async (t) => {
  const { page } = await open(t);
  await page.setViewport({ width: 320, height: 640 });
  await page.type('[name=name]', `${'W'.repeat(80)}\n`);
  await page.waitForSelector('.people li:nth-child(4)');
  await submit(page, '#token');
  const overflowing = await page.$$eval('html, .demo', (boxes) =>
    boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.textContent),
  );
  assert.deepEqual(overflowing, []);
});

test('follows the light or dark preference', async (t) => {
  const { page } = await open(t);
  for (const value of ['light', 'dark']) {
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
    const isTextDarker = await page.$eval('body', (body) => {
      const { color, backgroundColor } = getComputedStyle(body);
      const red = (rgb) => Number(/\d+/.exec(rgb));
      return red(color) < red(backgroundColor);
    });
    assert.equal(isTextDarker, value === 'light');
  }
});
