// The endpoint as another tus client sees it.
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { after, test } from 'node:test';
import { Upload } from 'tus-js-client';
import { startPlayground } from '../../www/server/index.js';

const { origin, close } = await startPlayground({ bytesPerSecond: 2e7 });
after(close);

const cut = async () => (await fetch(`${origin}/api/cut`, { method: 'POST' })).json();

test('takes an upload whose connection is cut, and forgets it when asked', async () => {
  const bytes = randomBytes(2e7);
  let upload;
  let isOver = false;
  const finished = new Promise((onSuccess, onError) => {
    const options = { endpoint: `${origin}/api/tus`, metadata: { filename: 'é.bin' } };
    upload = new Upload(bytes, { ...options, retryDelays: [0, 0, 0], onSuccess, onError });
    upload.start();
  }).finally(() => (isOver = true));
  while ((await cut()).connections === 0) assert.equal(isOver, false, 'Nothing was cut.');
  await finished;

  const sha256 = createHash('sha256').update(bytes).digest('hex');
  assert.deepEqual(await (await fetch(upload.url)).json(), { name: 'é.bin', size: 2e7, sha256 });
  await Upload.terminate(upload.url);
  assert.equal((await fetch(upload.url)).status, 404);
});
