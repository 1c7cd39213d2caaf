import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { transform } from 'esbuild';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { blocks, NAMES_ITS_FILE, NEEDS_MINIO, RUNS_ITS_TYPESCRIPT } from './pages.js';
import { runExample } from './run-example.js';

const browser = await launchBrowser();
after(() => browser.close());
// A new tab costs more than most examples do.
const page = await browser.newPage();

const isScript = (block) =>
  block.language === 'js' || (block.language === 'ts' && block.page === RUNS_ITS_TYPESCRIPT);

for (const block of blocks.filter(isScript)) {
  const place = `${block.page}:${block.line}`;
  if (NAMES_ITS_FILE.test(block.code)) {
    test(`${place} parses (it names its file, so it is not run)`, () =>
      assert.doesNotReject(transform(block.code, { loader: 'jsx' })));
  } else if (block.page !== NEEDS_MINIO) {
    test(`${place} runs`, { timeout: 60_000 }, async () => {
      assert.deepEqual(await runExample(page, block), []);
    });
  }
}

test('blocks are found, and none escapes by its label', () => {
  const labels = new Set(blocks.map(({ language }) => language));
  assert.ok(labels.has('js') && labels.has('rust'));
  const aliases = [...labels].filter((label) =>
    /^(javascript|typescript|[cm][jt]s|tsx|rs|rust\W.*)$/i.test(label),
  );
  assert.deepEqual(aliases, []);
});

test('a wrong example fails', async () => {
  for (const [code, failure] of [
    ['[1]; // => [2]', 'Line 1 gives [1]'],
    ['try {\n  1 + 1;\n  // => 3\n} catch {}', 'Line 2 gives 2'],
    ['if (false) {\n  1; // => 1\n}', 'Line 2 is never reached'],
    ['throw new Error("no");', 'Thrown: Error: no'],
    ['Promise.reject("no");', 'Unhandled: no'],
  ]) {
    assert.deepEqual(await runExample(page, { code, line: 1 }), [failure]);
  }
  await assert.rejects(runExample(page, { code: '1 // => 1', line: 1 }), /does not follow/);
});
