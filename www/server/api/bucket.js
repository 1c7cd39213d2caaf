// Uploads to a bucket of MinIO, signed by the manual's endpoint.
import { createHash, randomUUID } from 'node:crypto';
import { S3 } from '@aws-sdk/client-s3';
import { signingEndpoint } from '../../../examples/bucket/signer.js';
import { HttpError, readJSONObject, sendJSON } from '../http.js';
import { startSlowLink } from '../slow-link.js';

/**
 * @param {import('../../../scripts/lib/s3-server.js').S3Server} minio
 * @param {number} bytesPerSecond Of each connection.
 */
export async function startBucket(minio, bytesPerSecond) {
  const [s3, Bucket] = [new S3(minio.config), randomUUID()];
  await s3.createBucket({ Bucket });
  const { origin, close } = await startSlowLink(minio.origin, bytesPerSecond);
  const sign = signingEndpoint({ ...minio.config, endpoint: origin }, Bucket, () => 'visitor');

  /** @type {import('../router.js').Routes} */
  const routes = {
    'GET /api/bucket': ({ response }) => sendJSON(response, { origin }),
    'POST /api/sign': ({ request, response }) => sign(request, response),
    // The playground keeps nothing, so this deletes the object too.
    async 'POST /api/bucket/receipt'({ request, response }) {
      const object = { Bucket, Key: `${(await readJSONObject(request)).key}` };
      const { Body, ContentLength: size } = await s3.getObject(object).catch(() => {
        throw new HttpError(404, 'The bucket has no such object.');
      });
      const hash = createHash('sha256');
      for await (const chunk of /** @type {import('node:stream').Readable} */ (Body))
        hash.update(chunk);
      await s3.deleteObject(object);
      sendJSON(response, { name: object.Key, size, sha256: hash.digest('hex') });
    },
  };
  return { origin, routes, close };
}
