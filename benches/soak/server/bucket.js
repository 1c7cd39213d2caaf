// Just enough of S3 to take an object, whole or in parts. It keeps only hashes, of recent objects.
import { randomUUID } from 'node:crypto';
import { describeRequest, receiveBody } from '../../../tests/server/receive.js';
import { MALFORMED } from '../../../tests/server/reply.js';
import { RecentMap } from '../../../www/server/recent-map.js';

/** @typedef {{ hash: string, size: number }} Part */

/**
 * The query names the `operation`, its `uploadId` and `part`, and the `call` and `key` of the object.
 * With `isCut`, nothing is stored and the connection breaks. With no operation, it gives the hashes
 * of the object's parts.
 * @returns {import('./index.js').Handler}
 */
export function createBucket() {
  /** @type {RecentMap<Part[]>} */
  const unfinished = new RecentMap();
  /** @type {RecentMap<string[]>} */
  const objects = new RecentMap();

  return async (request, response, { searchParams }) => {
    const { operation, uploadId, part, call, key = '', isCut } = Object.fromEntries(searchParams);
    const name = `${call}/${key}`;
    if (!operation) return response.end(JSON.stringify(objects.get(name) ?? null));

    const received = describeRequest(request, searchParams);
    await receiveBody(request, received);
    if (isCut === 'true') return request.socket.end(MALFORMED);
    if (uploadId && !unfinished.has(uploadId)) {
      return response.writeHead(404).end('<Error><Code>NoSuchUpload</Code></Error>');
    }
    const hash = String(received.sha256);
    const parts = unfinished.get(uploadId) ?? [];
    response.setHeader('Access-Control-Expose-Headers', 'ETag').setHeader('ETag', `"${hash}"`);

    switch (operation) {
      case 'PutObject':
        objects.set(name, [hash]);
        return response.end();
      case 'CreateMultipartUpload': {
        const id = randomUUID();
        unfinished.set(id, []);
        return response.end(result('InitiateMultipartUpload', `<UploadId>${id}</UploadId>`));
      }
      case 'UploadPart':
        parts[Number(part) - 1] = { hash, size: Number(request.headers['content-length']) };
        return response.end();
      case 'ListParts':
        return response.end(result(operation, parts.map(describePart).join('')));
      case 'CompleteMultipartUpload': {
        const hashes = parts.map(({ hash }) => hash);
        if (String(received.body?.match(/[\da-f]{64}/g)) !== String(hashes)) {
          throw new Error('The listed parts are not those that arrived.');
        }
        unfinished.delete(uploadId);
        objects.set(name, hashes);
        return response.end(result(operation, `<ETag>"${hash}-${parts.length}"</ETag>`));
      }
      case 'AbortMultipartUpload':
        unfinished.delete(uploadId);
        return response.writeHead(204).end();
      case 'HeadObject':
        return response.writeHead(objects.has(name) ? 200 : 404).end();
      default:
        throw new Error(`No such operation: ${operation}`);
    }
  };
}

/** @type {(part: Part, index: number) => string} */
const describePart = ({ hash, size }, index) =>
  `<Part><PartNumber>${index + 1}</PartNumber><ETag>"${hash}"</ETag><Size>${size}</Size></Part>`;

/** @type {(name: string, content: string) => string} */
const result = (name, content) => `<${name}Result>${content}</${name}Result>`;
