// Uploads to a bucket of MinIO, signed by the manual's endpoint.
import { randomUUID } from 'node:crypto';
import { S3 } from '@aws-sdk/client-s3';
import { signingEndpoint } from '../../../examples/bucket/signer.js';
import { bucketReceipts } from '../bucket-receipts.js';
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
  const receiptOf = bucketReceipts(s3, Bucket);

  /** @type {import('../router.js').Routes} */
  const routes = {
    'GET /api/bucket': ({ response }) => sendJSON(response, { origin }),
    'POST /api/sign': ({ request, response }) => sign(request, response),
    async 'POST /api/bucket/receipt'({ request, response }) {
      const { key } = await readJSONObject(request);
      if (!key || typeof key !== 'string') throw new HttpError(422, '"key" must be text.');
      sendJSON(response, await receiptOf(key));
    },
  };
  return { origin, routes, close };
}
