// The manual's two signing endpoints, with the built package in Node.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { S3 } from '@aws-sdk/client-s3';
import { signingEndpoint } from '../../examples/bucket/signer.js';
import FarFetch from '../../pkg/index.js';
import { root, run } from '../../scripts/lib/commands.js';
import { startMinio } from '../../scripts/lib/minio.js';
import { rustEnvironment, targetDirectory } from '../../scripts/lib/toolchain.js';

const PART = 5 * 2 ** 20;
const LARGE = randomBytes(2 * PART + 1);

const { config, close } = await startMinio();
after(close);
const [s3, Bucket] = [new S3(config), 'signed'];
await s3.createBucket({ Bucket });

const SIGNERS = {
  async Node() {
    const server = createServer(
      signingEndpoint(config, Bucket, ({ headers }) => headers['x-user']),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const stop = () => server.close().closeAllConnections();
    return { origin: `http://127.0.0.1:${server.address().port}`, stop };
  },
  async axum() {
    const options = { cwd: join(root, 'examples/rust'), env: rustEnvironment() };
    await run(['cargo', 'build', '--quiet', '--locked', '--package', 'bucket-signer'], options);
    const child = spawn(join(targetDirectory, 'debug', 'bucket-signer'), {
      stdio: ['ignore', 'pipe', 'inherit'],
      env: {
        BUCKET: Bucket,
        AWS_ENDPOINT_URL: config.endpoint,
        AWS_REGION: config.region,
        AWS_ACCESS_KEY_ID: config.credentials.accessKeyId,
        AWS_SECRET_ACCESS_KEY: config.credentials.secretAccessKey,
      },
    });
    const [line] = await once(child.stdout, 'data');
    return { origin: `${line}`.trim(), stop: () => child.kill() };
  },
};

async function assertStored({ key }, bytes, type) {
  const { Body, ContentType } = await s3.getObject({ Bucket, Key: key });
  assert.ok(bytes.equals(await Body.transformToByteArray()), 'The object has other bytes');
  if (type) assert.equal(ContentType, type);
}

for (const [name, start] of Object.entries(SIGNERS)) {
  describe(`the endpoint for ${name}`, () => {
    let signer;
    before(async () => (signer = await start()));
    after(() => signer?.stop());

    const ff = new FarFetch({ retry: { delay: 1 } });
    const ask = (user, data) =>
      ff.post(`${signer.origin}/sign`, { data, headers: { 'X-User': user } });

    /** A bucket for one file, which keeps its key, its id and what it was asked. */
    function bucketOf(user) {
      const bucket = {
        asked: [],
        parallel: 1,
        onUploadId: (id) => (bucket.uploadId = id),
        async sign(request) {
          bucket.asked.push(request.partNumber ?? request.operation);
          const signed = await ask(user, { ...request, key: bucket.key }).json();
          bucket.key = signed.key;
          return signed;
        },
      };
      return bucket;
    }

    async function pausedBeforeLastPart() {
      const bucket = bucketOf('ada');
      const sign = (request) => (request.partNumber === 3 ? call.abort() : bucket.sign(request));
      const call = ff.upload({ ...bucket, sign }, LARGE, { chunkSize: PART });
      assert.equal((await call.safe()).kind, 'abort');
      bucket.asked.length = 0;
      return bucket;
    }

    for (const bytes of [Buffer.alloc(0), randomBytes(1000), LARGE]) {
      test(`stores ${bytes.length} bytes under a key of the user's`, async () => {
        const bucket = bucketOf('ada+b c@example.com');
        await ff.upload(bucket, new Blob([bytes], { type: 'video/mp4' }));
        assert.ok(bucket.key.startsWith('ada+b c@example.com/'));
        await assertStored(bucket, bytes, 'video/mp4');
      });
    }

    test('lets an upload go on, and passes on the marker of a page', async () => {
      const bucket = await pausedBeforeLastPart();
      const page = { operation: 'ListParts', method: 'GET', partNumberMarker: 1 };
      const { url } = await ask('ada', {
        ...page,
        key: bucket.key,
        uploadId: bucket.uploadId,
      }).json();
      assert.deepEqual((await ff.get(url).text()).match(/(?<=<PartNumber>)\d/g), ['2']);
      await ff.upload(bucket, LARGE);
      assert.deepEqual(bucket.asked, ['ListParts', 3, 'CompleteMultipartUpload']);
      await assertStored(bucket, LARGE);
    });

    test('lets an upload be cancelled', async () => {
      const bucket = await pausedBeforeLastPart();
      await ff.cancelUpload(bucket);
      const listing = s3.listParts({ Bucket, Key: bucket.key, UploadId: bucket.uploadId });
      await assert.rejects(listing, { name: 'NoSuchUpload' });
    });

    test('lets the object be checked when the last answer is lost', async () => {
      const bucket = await pausedBeforeLastPart();
      const loseAnswer = async (url, init) => {
        const response = await fetch(url, init);
        if (init.method === 'POST' && response.ok) throw new TypeError('fetch failed');
        return response;
      };
      await ff.upload(bucket, LARGE, { fetch: loseAnswer });
      assert.equal(bucket.asked.at(-1), 'HeadObject');
      await assertStored(bucket, LARGE);
    });

    const md5Of = (text) => createHash('md5').update(text).digest('base64');
    const put = { operation: 'PutObject', method: 'PUT', size: 10, md5: md5Of('0123456789') };
    const part = { ...put, operation: 'UploadPart', uploadId: 'id', partNumber: 1 };

    test('signs a URL that stores those bytes alone, under that type, once', async () => {
      const { url, headers, key } = await ask('ada', put).json();
      async function send(body, changes = {}) {
        const sent = new Headers(headers);
        for (const [header, value] of Object.entries(changes)) {
          if (value) sent.set(header, value);
          else sent.delete(header);
        }
        return (await fetch(url, { method: 'PUT', body: Buffer.from(body), headers: sent })).status;
      }
      assert.equal(await send('0123456789 and more'), 403);
      assert.equal(await send('9876543210'), 400);
      assert.equal(await send('9876543210', { 'Content-MD5': md5Of('9876543210') }), 403);
      assert.equal(await send('0123456789', { 'Content-Type': 'text/html' }), 403);
      assert.equal(await send('0123456789'), 200);
      assert.equal(await send('0123456789'), 412);
      assert.ok([400, 403].includes(await send('0123456789', { 'If-None-Match': null })));
      await assertStored({ key }, Buffer.from('0123456789'));
    });

    for (const bytes of [randomBytes(1000), LARGE]) {
      test(`lets no ${bytes.length} bytes be written over a finished key`, async () => {
        const [bucket, first] = [bucketOf('ada'), randomBytes(10)];
        await ff.upload(bucket, first);
        assert.equal((await ff.upload(bucket, bytes).safe()).error?.status, 412);
        await assertStored(bucket, first);
      });

      for (const type of ['text/html', 'image/svg+xml', 'video/a+xml', 'video/mp4,text/html']) {
        test(`stores ${bytes.length} bytes of ${type} as plain bytes`, async () => {
          const bucket = bucketOf('ada');
          await ff.upload(bucket, new Blob([bytes], { type }));
          await assertStored(bucket, bytes, 'application/octet-stream');
        });
      }
    }

    const id = randomUUID();
    for (const [title, user, data, statuses] of [
      ['no user', undefined, put, [401]],
      ["another user's key", 'ada', { ...put, key: `grace/${id}` }, [403]],
      ['a key that climbs', 'ada', { ...put, key: `ada/../grace/${id}` }, [403]],
      ['a key that it did not choose', 'ada', { ...put, key: 'ada/index.html' }, [403]],
      ['another operation', 'ada', { ...put, operation: 'DeleteObject' }, [400, 422]],
      ['an abort with no id', 'ada', { ...put, operation: 'AbortMultipartUpload' }, [400]],
      ['an empty id', 'ada', { ...put, operation: 'ListParts', uploadId: '' }, [400]],
      ['a file that is too large', 'ada', { ...put, size: 5 * 2 ** 30 + 1 }, [413]],
      [
        'such a file in parts',
        'ada',
        { ...put, operation: 'CreateMultipartUpload', size: 6e9 },
        [413],
      ],
      ['a part that is too large', 'ada', { ...part, size: 2 ** 23 + 1 }, [413]],
      ['a part too many', 'ada', { ...part, partNumber: 641 }, [413]],
      ['no size', 'ada', { ...put, size: undefined }, [413]],
      ['no MD5', 'ada', { ...part, md5: undefined }, [400]],
      ['a list', 'ada', [], [400, 422]],
    ]) {
      test(`refuses ${title}`, async () => {
        const { error } = await ask(user, data).safe();
        assert.ok(statuses.includes(error?.status), `${error}`);
      });
    }
  });
}
