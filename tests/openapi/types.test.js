import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { compile, COMPILERS, createWorkspace } from './workspace.js';

const directory = await createWorkspace();

const USES = ['inferred.ts', 'playground-calls.ts', 'shape-calls.ts'];
const STRICTEST = ['--exactOptionalPropertyTypes', '--noUncheckedIndexedAccess'];
const DECLARING = ['--declaration', '--emitDeclarationOnly', '--outDir', 'out'];
const MARK = /\/\*! (.+?) \*\/\s*/g;

const misuse = await readFile(join(directory, 'misuse.ts'), 'utf8');
const marks = [...misuse.matchAll(MARK)].map(({ 0: mark, 1: text, index }) => {
  const before = misuse.slice(0, index + mark.length).split('\n');
  return { line: before.length, column: before.at(-1).length + 1, text };
});

const isFor = (mark, { file, line, column, message }) =>
  file === 'misuse.ts' &&
  line === mark.line &&
  column === mark.column &&
  message.includes(mark.text);

for (const [name, tsc] of Object.entries(COMPILERS)) {
  describe(name, () => {
    const complaints = (...args) => compile(tsc, directory, ...args);

    test('accepts right calls, by import and by require, and can declare their types', async () => {
      const flags = ['--module', 'nodenext', ...STRICTEST, ...DECLARING];
      assert.deepEqual(await complaints(...flags, ...USES, 'required.cts'), []);
    });

    test('accepts them as a bundler resolves them', async () => {
      assert.deepEqual(await complaints('--noEmit', '--module', 'preserve', ...USES), []);
    });

    test('points at each mistake', async () => {
      const found = await complaints('--noEmit', '--module', 'nodenext', 'misuse.ts');
      const unmarked = found.filter((complaint) => !marks.some((mark) => isFor(mark, complaint)));
      const missed = marks.filter((mark) => !found.some((complaint) => isFor(mark, complaint)));
      assert.deepEqual({ unmarked, missed }, { unmarked: [], missed: [] });
      assert.notEqual(marks.length, 0);
    });
  });
}
