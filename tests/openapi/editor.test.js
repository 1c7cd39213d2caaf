// Asks TypeScript's language service, as an editor does.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { requireTool } from './generate.js';
import { createWorkspace } from './workspace.js';

const ts = requireTool('typescript');
const directory = await createWorkspace();
const file = join(directory, 'editing.ts');

const START = `import FarFetch from 'far-fetch-wasm';
import { typed } from 'far-fetch-wasm/openapi';
import type { paths } from './playground.js';
const api = typed<paths>(new FarFetch());
`;

let text = '';
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCurrentDirectory: () => directory,
  getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [file],
  getScriptVersion: (name) => (name === file ? text : ''),
  getScriptSnapshot: (name) =>
    ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
});

/** What is offered where `code` has a bar. */
function offered(code) {
  text = START + code.replace('|', '');
  const found = service.getCompletionsAtPosition(file, START.length + code.indexOf('|'), {});
  return found.entries.map(({ name }) => name.replaceAll('"', '')).sort();
}

for (const [code, expected] of [
  ["api.patch('|')", ['/people/{id}', '/tus/{id}']],
  ["api.extend().delete('/pe|', {})", ['/people', '/people/{id}', '/session', '/tus/{id}']],
  ["api.events('|')", ['/events']],
  ["api.ndjson('|')", ['/people.ndjson']],
  ["api.get('/people/{id}', { pathParams: { | } })", ['id']],
  ["api.get('/people', { URLParams: { | } })", ['after', 'id', 'name', 'perPage']],
  ["api.get('/account', { headers: { | } })", ['X-Api-Key']],
  ["api.post('/people', { data: { | } })", ['knownFor', 'name']],
  ["api.post('/uploads', { files: { | } })", ['files', 'note']],
  [
    "api.post('/people', { data: { name: 'A' }, headers: { 'Content-Type': '|' } })",
    ['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'],
  ],
  ["(await api.get('/people').json())[0].|", ['id', 'knownFor', 'name']],
]) {
  test(`completes ${code}`, () => assert.deepEqual(offered(code), expected));
}

test('completes the options of a call', () => {
  const options = offered("api.delete('/people', { | })");
  for (const name of ['data', 'dataAsBody', 'retry']) assert.ok(options.includes(name), name);
});
