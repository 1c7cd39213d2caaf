// The endpoint as another tus client sees it.
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { after, test } from 'node:test';
import { Upload } from 'tus-js-client';
import { startPlayground } from '../../www/server/index.js';

const { origin, close } = await startPlayground({ bytesPerSecond: 2e7, outage: 0 });
after(close);

async function cut({ url }) {
  const response = await fetch(url.replace('/tus/', '/cut/'), { method: 'POST' });
  return response.json();
}

test('takes an upload whose connection is cut, and forgets it when asked', async () => {
  const bytes = randomBytes(2e7);
  let upload;
  let cutting;
  let retries = 0;
  const finished = new Promise((onSuccess, onError) => {
    const options = { endpoint: `${origin}/api/tus`, metadata: { filename: 'é.bin' } };
    upload = new Upload(bytes, {
      ...options,
      chunkSize: 5e6,
      retryDelays: [0, 0, 0],
      // Awaited, so the upload cannot end before its cut.
      onBeforeRequest: () => upload.url && (cutting ??= cut(upload)),
      onShouldRetry: () => ++retries > 0,
      onSuccess,
      onError,
    });
    upload.start();
  });
  await finished;
  assert.ok(retries > 0, 'Nothing was cut.');

  const sha256 = createHash('sha256').update(bytes).digest('hex');
  assert.deepEqual(await (await fetch(upload.url)).json(), { name: 'é.bin', size: 2e7, sha256 });
  await Upload.terminate(upload.url);
  assert.equal((await fetch(upload.url)).status, 404);
});

/** An upload of two bytes, with its request open after the first. */
async function halfSent() {
  const headers = { 'Tus-Resumable': '1.0.0' };
  const creation = { method: 'POST', headers: { ...headers, 'Upload-Length': '2' } };
  const created = await fetch(`${origin}/api/tus`, creation);
  const url = origin + created.headers.get('Location');
  const patch = request(url, {
    method: 'PATCH',
    headers: { ...headers, 'Upload-Offset': 0, 'Content-Type': 'application/offset+octet-stream' },
  });
  patch.write('a');
  while ((await (await fetch(url)).json()).size === 0);
  return { url, patch };
}

test("cuts one upload in mid-request, and not another visitor's", async () => {
  const [mine, theirs] = [await halfSent(), await halfSent()];
  const broken = once(mine.patch, 'error');
  assert.deepEqual(await cut(mine), { connections: 1 });
  assert.equal((await broken)[0].code, 'ECONNRESET');

  const [response] = await once(theirs.patch.end('b'), 'response');
  assert.deepEqual([response.resume().statusCode, response.headers['upload-offset']], [204, '2']);
});
