import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { startPlayground } from '../../www/server/index.js';

const { origin, close } = await startPlayground({ tokenLifetime: 1 });
after(close);

/** `fetch` would resolve the dots before sending. */
async function statusOfRawPath(path) {
  const [response] = await once(get(origin, { path }), 'response');
  return response.resume().statusCode;
}

test('serves the page, the package and what the manual links to, and no other file', async () => {
  for (const path of ['/', '/main.js', '/pkg/index.js', '/pkg/far-fetch.wasm', '/LICENSE-MIT']) {
    assert.equal(await statusOfRawPath(path), 200, path);
  }
  for (const path of [
    '/server/main.js',
    '/missing.js',
    '/.git/HEAD',
    '/.npmrc',
    '/node_modules/marked/package.json',
    '/www/server/api/../main.js',
    '/www/server/api/..%2fmain.js',
    '/docs/../package.json',
    '/docs/..%2fREADME.md',
    '/main.js%00',
    '/../scripts/test.js',
    '//../scripts/test.js',
    '/pkg/../scripts/test.js',
    '/pkg/..%2fscripts/test.js',
    '/pkg/%2e%2e/scripts/test.js',
    '/pkg/..\\scripts\\test.js',
  ]) {
    assert.equal(await statusOfRawPath(path), 404, path);
  }
});

test('refuses bad input with a status and a reason', async () => {
  const post = (body, headers) => ({ method: 'POST', body, headers });
  const multipart = { 'Content-Type': 'multipart/form-data; boundary=b' };
  const cutOff = '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\nabc';
  const manyFiles = new FormData();
  for (let count = 0; count < 51; count++) manyFiles.append('files[]', new Blob(['x']));

  for (const [path, init, status, reason] of [
    ['/people', post('{'), 400, /not JSON/],
    ['/people', post('null'), 400, /JSON object/],
    ['/people', post('{"name":1}'), 422, /"name" must be text/],
    ['/people', post(' '.repeat(1e6)), 413, /limit/],
    ['/people', { method: 'DELETE', body: '{"ids":["1"]}' }, 422, /"ids" must be a list/],
    ['/people/99', {}, 404, /id 99/],
    ['/uploads', post('text'), 415, /must be a form/],
    ['/uploads', post(cutOff, multipart), 400, /malformed/],
    ['/uploads', post(`--b\r\n\0\r\n\r\n${'x'.repeat(1e6)}`, multipart), 400, /malformed/],
    ['/uploads', post(manyFiles), 413, /50 files/],
    ['/download?megabytes=201', {}, 400, /0 to 200/],
    ['/flaky?failures=-1', {}, 400, /whole number/],
  ]) {
    const response = await fetch(`${origin}/api${path}`, init);
    assert.equal(response.status, status, `${path} ${reason}`);
    assert.match((await response.json()).message, reason);
  }
});

test('keeps at most 100 people', async () => {
  const add = (name) =>
    fetch(`${origin}/api/people`, { method: 'POST', body: JSON.stringify({ name }) });
  for (let count = 0; count < 110; count++) await (await add(`No. ${count}`)).json();
  assert.equal((await (await fetch(`${origin}/api/people`)).json()).length, 100);
});

test('refuses a token past its lifetime', async () => {
  const { token } = await (await fetch(`${origin}/api/session`, { method: 'POST' })).json();
  await sleep(10);
  const headers = { Authorization: `Bearer ${token}` };
  assert.equal((await fetch(`${origin}/api/profile`, { headers })).status, 401);
});
