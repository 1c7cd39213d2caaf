import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { apiRoutes } from '../../www/server/api/index.js';
import { PLAYGROUND, requireTool } from './generate.js';

test("the playground's description has just the routes that its server has", async () => {
  const { paths } = requireTool('yaml').parse(await readFile(PLAYGROUND, 'utf8'));
  const described = Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item)
      .filter((key) => key !== 'parameters')
      .map((method) => `${method.toUpperCase()} /api${path}`),
  );
  assert.deepEqual(described.sort(), Object.keys(apiRoutes()).sort());
});
