// A site's signing endpoint, by the AWS SDK, with the site's faults.
import { json } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import * as S3 from '@aws-sdk/client-s3';
import { createPresignedPost } from '@aws-sdk/s3-presigned-post';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { PART } from '../cases/bucket-sizes.js';
import { breakOff } from './listen.js';

const AN_HOUR = 3_600_000;
const CHECKSUM = 'x-amz-checksum-crc32';

export async function serveSigner(request, response, site) {
  const asked = await json(request);
  site.signed.push(asked);
  const { sign } = site.takeRule(asked, true);
  if ((site.isUnplugged && !site.plan.signerStaysUp) || sign === 'cut') return breakOff(request);
  const send = (status, value) =>
    response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(value));
  if (sign === 'stall') return site.track(response);
  if (sign?.status) return send(sign.status, {});
  if (sign?.answer !== undefined) return send(200, sign.answer);
  try {
    const answer = await answerTo(asked, site, sign === 'expired');
    if (sign === 'lose') breakOff(request);
    else send(200, answer);
  } catch (error) {
    send(error.$metadata?.httpStatusCode ?? 500, { message: error.message });
  }
}

async function answerTo(asked, { plan, target, s3, presigner, content }, hasExpired) {
  const { operation, uploadId, partNumber, partNumberMarker, contentType, parts } = asked;
  const input = { ...target, UploadId: uploadId, PartNumber: partNumber, ContentType: contentType };
  if (plan.backEnd?.includes(operation)) {
    const command = new S3[`${operation}Command`]({ ...input, MultipartUpload: { Parts: parts } });
    const { UploadId, Parts, Key } = await s3.send(command);
    const results = { CreateMultipartUpload: UploadId, ListParts: Parts };
    return { result: operation in results ? results[operation] : { key: Key ?? null } };
  }
  if (plan.postPolicy && operation === 'PutObject') {
    const Fields = { ...(contentType && { 'Content-Type': contentType }), ...plan.fields };
    return createPresignedPost(presigner, { ...target, Fields });
  }
  const isStored = operation === 'PutObject' || operation === 'CreateMultipartUpload';
  const makesObject = operation === 'PutObject' || operation === 'CompleteMultipartUpload';
  const headers = {
    ...(isStored && plan.signedHeaders),
    ...(plan.signsMd5 && asked.md5 && { 'Content-MD5': asked.md5 }),
    ...(plan.writesOnce && makesObject && { 'If-None-Match': '*' }),
    ...(plan.checksums && partNumber && { [CHECKSUM]: checksumOfPart(content, asked) }),
  };
  const command = new S3[`${operation}Command`]({
    ...input,
    ContentLength: operation === 'CreateMultipartUpload' ? undefined : asked.size,
    CacheControl: headers['Cache-Control'],
    ContentMD5: headers['Content-MD5'],
    IfNoneMatch: headers['If-None-Match'],
    ChecksumCRC32: headers[CHECKSUM],
    MaxParts: plan.pageSize,
    PartNumberMarker: plan.ignoresMarker ? undefined : partNumberMarker?.toString(),
  });
  const url = await getSignedUrl(presigner, command, {
    signingDate: new Date(Date.now() - (hasExpired ? AN_HOUR : 0)),
    expiresIn: plan.expiresIn ?? 600,
    unhoistableHeaders: new Set([CHECKSUM]),
    signableHeaders: new Set(contentType ? ['content-type', 'cache-control'] : ['cache-control']),
  });
  return Object.keys(headers).length > 0 ? { url, headers } : url;
}

function checksumOfPart(content, { partNumber, size }) {
  const from = (partNumber - 1) * PART;
  const sum = Buffer.alloc(4);
  sum.writeUInt32BE(crc32(Buffer.concat([...content.chunks(from, from + size)])));
  return sum.toString('base64');
}
