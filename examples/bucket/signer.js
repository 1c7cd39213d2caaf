import { randomUUID } from 'node:crypto';
import { json } from 'node:stream/consumers';
import * as S3 from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';

const ON_A_KEY = ['PutObject', 'CreateMultipartUpload', 'HeadObject'];
const ON_AN_UPLOAD = ['UploadPart', 'ListParts', 'CompleteMultipartUpload', 'AbortMultipartUpload'];

const LARGEST_FILE = 5 * 2 ** 30;
// FarFetch's default. No set of parts can then add up to more than the largest file.
const LARGEST_PART = 8 * 2 ** 20;
const MOST_PARTS = LARGEST_FILE / LARGEST_PART;

// A browser would run the scripts of other types, such as HTML and SVG.
const HARMLESS_TYPE = /^(image\/(avif|gif|jpeg|png|webp)|(audio|video)\/[a-z\d-]+)$/;

/** @type {(value: any, least: number, most: number) => boolean} */
const isWithin = (value, least, most) => Number.isInteger(value) && least <= value && value <= most;

/**
 * @param {S3.S3ClientConfig} config
 * @param {string} Bucket
 * @param {(request: import('node:http').IncomingMessage) => string | undefined} userOf
 * @returns {import('node:http').RequestListener}
 */
export function signingEndpoint(config, Bucket, userOf) {
  // Or the SDK would sign the checksum of an empty body.
  const s3 = new S3.S3Client({ ...config, requestChecksumCalculation: 'WHEN_REQUIRED' });

  return async (request, response) => {
    const user = userOf(request);
    if (!user) return response.writeHead(401).end();
    if (!(Number(request.headers['content-length']) < 1e6)) return response.writeHead(413).end();
    const asked = Object(await json(request).catch(() => {}));

    // The server chooses the key, and takes back only one that it could have given this user.
    const key = typeof asked.key === 'string' ? asked.key : `${user}/${randomUUID()}`;
    if (/^(.+)\/[\da-f-]{36}$/.exec(key)?.[1] !== user) return response.writeHead(403).end();

    // Without its id, an operation on an upload would read or delete the object.
    const hasId = typeof asked.uploadId === 'string' && asked.uploadId !== '';
    const allowed = hasId ? ON_AN_UPLOAD : ON_A_KEY;
    if (!allowed.includes(asked.operation)) return response.writeHead(400).end();

    const isPart = asked.operation === 'UploadPart';
    const hasBytes = isPart || asked.operation === 'PutObject';
    const isNew = ['PutObject', 'CreateMultipartUpload'].includes(asked.operation);
    const makesObject = ['PutObject', 'CompleteMultipartUpload'].includes(asked.operation);
    const fits = isPart
      ? isWithin(asked.size, 0, LARGEST_PART) && isWithin(asked.partNumber, 1, MOST_PARTS)
      : !isNew || isWithin(asked.size, 0, LARGEST_FILE);
    if (!fits) return response.writeHead(413).end();
    if (hasBytes && !/^[A-Za-z\d+/]{22}==$/.test(asked.md5)) return response.writeHead(400).end();

    // All of these are signed, so the bucket takes no other bytes, no other type and no second write.
    const type = HARMLESS_TYPE.test(asked.contentType)
      ? `${asked.contentType}`
      : 'application/octet-stream';
    const headers = {
      'Content-Type': isNew ? type : undefined,
      'Content-MD5': hasBytes ? `${asked.md5}` : undefined,
      'If-None-Match': makesObject ? '*' : undefined,
    };
    const Command = Reflect.get(S3, `${asked.operation}Command`);
    const command = new Command({
      Bucket,
      Key: key,
      UploadId: asked.uploadId,
      PartNumber: isPart ? asked.partNumber : undefined,
      PartNumberMarker: asked.partNumberMarker,
      ContentLength: hasBytes ? asked.size : undefined,
      ContentType: headers['Content-Type'],
      ContentMD5: headers['Content-MD5'],
      IfNoneMatch: headers['If-None-Match'],
    });
    const signing = { expiresIn: 600, signableHeaders: new Set(isNew ? ['content-type'] : []) };
    const url = await getSignedUrl(s3, command, signing).catch(console.error);
    if (!url) return response.writeHead(500).end();
    response
      .setHeader('Content-Type', 'application/json')
      .end(JSON.stringify({ url, headers, key }));
  };
}
