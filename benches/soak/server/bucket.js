// Just enough of S3 to take an object, whole or in parts. It keeps only hashes, of recent objects.
import { describeRequest, receiveBody } from '../../../tests/server/receive.js';
import { MALFORMED } from '../../../tests/server/reply.js';
import { RecentMap } from '../../../www/server/recent-map.js';

/**
 * The query names the `operation`, the `part`, and the `call` whose object it is. With `isCut`,
 * nothing is stored and the connection breaks. A GET gives the hashes of the object's parts.
 * @returns {import('./index.js').Handler}
 */
export function createBucket() {
  /** @type {RecentMap<string[]>} */
  const unfinished = new RecentMap();
  /** @type {RecentMap<string[]>} */
  const objects = new RecentMap();

  return async (request, response, { searchParams }) => {
    const { operation, part, call, isCut } = Object.fromEntries(searchParams);
    if (request.method === 'GET') return response.end(JSON.stringify(objects.get(call) ?? null));

    const received = describeRequest(request, searchParams);
    await receiveBody(request, received);
    if (isCut === 'true') return request.socket.end(MALFORMED);
    const hash = String(received.sha256);
    const parts = unfinished.get(call) ?? [];
    response.setHeader('Access-Control-Expose-Headers', 'ETag').setHeader('ETag', `"${hash}"`);

    switch (operation) {
      case 'PutObject':
        objects.set(call, [hash]);
        return response.end();
      case 'CreateMultipartUpload':
        unfinished.set(call, []);
        return response.end(result('InitiateMultipartUpload', `<UploadId>${call}</UploadId>`));
      case 'UploadPart':
        parts[Number(part) - 1] = hash;
        return response.end();
      case 'CompleteMultipartUpload':
        if (String(received.body?.match(/[\da-f]{64}/g)) !== String(parts)) {
          throw new Error('The listed parts are not those that arrived.');
        }
        unfinished.delete(call);
        objects.set(call, parts);
        return response.end(result(operation, `<ETag>"${hash}-${parts.length}"</ETag>`));
      default:
        throw new Error(`No such operation: ${operation}`);
    }
  };
}

/** @type {(name: string, content: string) => string} */
const result = (name, content) => `<${name}Result>${content}</${name}Result>`;
