// One test's servers: a page, `@tus/server` or MinIO behind the manual's signer, and a link that can fail.
import { createHash, randomUUID } from 'node:crypto';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { request as send } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { after } from 'node:test';
import { S3 } from '@aws-sdk/client-s3';
import { FileStore } from '@tus/file-store';
import { Server } from '@tus/server';
import { signingEndpoint } from '../../examples/bucket/signer.js';
import { startMinio } from '../../scripts/lib/minio.js';
import { listen } from '../transfers/rig/listen.js';

export const TARGETS = { tus: '/tus', bucket: { sign: '/sign' } };

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

const minio = await startMinio();
after(() => minio.close());

async function tusStore(context, site) {
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-queue-'));
  context.after(() => rm(directory, { recursive: true, force: true, maxRetries: 3 }));
  const datastore = new FileStore({ directory });
  const server = new Server({
    path: '/tus',
    datastore,
    lockDrainTimeout: 50,
    generateUrl: (_, { path, id }) => `${path}/${id}${site.addressQuery ?? ''}`,
    getFileIdFromRequest: ({ url }) => /\/tus\/(\w+)/.exec(url)?.[1],
  });
  const { origin, close } = await listen((request, response) => server.handle(request, response));
  context.after(close);
  const all = async () =>
    Promise.all((await datastore.configstore.list()).map((id) => datastore.getUpload(id)));
  const hashOf = async (id) => sha256(await readFile(join(directory, id)));
  return {
    origin,
    hashOf: ({ uploadURL }) => hashOf(/\/tus\/(\w+)/.exec(uploadURL)[1]),
    async stored() {
      const whole = (await all()).filter(({ offset, size }) => offset === size);
      return (await Promise.all(whole.map(({ id }) => hashOf(id)))).sort();
    },
    unfinished: async () =>
      (await all()).filter(({ offset, size }) => offset < size).map(({ offset }) => offset),
  };
}

async function bucketStore() {
  const [s3, Bucket] = [new S3(minio.config), randomUUID()];
  await s3.createBucket({ Bucket });
  const hashOf = async ({ key }) =>
    sha256(await buffer((await s3.getObject({ Bucket, Key: key })).Body));
  return {
    origin: minio.origin,
    Bucket,
    hashOf,
    async stored() {
      const { Contents = [] } = await s3.listObjectsV2({ Bucket });
      return (await Promise.all(Contents.map(({ Key }) => hashOf({ key: Key })))).sort();
    },
    async unfinished() {
      const { Uploads = [] } = await s3.listMultipartUploads({ Bucket });
      const bytesOf = ({ Key, UploadId }) =>
        s3.listParts({ Bucket, Key, UploadId }).then(
          ({ Parts = [] }) => Parts.reduce((sum, { Size }) => sum + Size, 0),
          // MinIO lists the uploads of other buckets too.
          (error) => (error.name === 'NoSuchUpload' ? [] : Promise.reject(error)),
        );
      return (await Promise.all(Uploads.map(bytesOf))).flat();
    },
  };
}

/**
 * Each request to the store or the signer is noted in `requests`, and then put to `fault`. That may give a
 * status to answer with, `'stall'` to take the body and keep it from the store, or `{ answerAfter }` to hold
 * the store's answer until that promise resolves. It may be async.
 */
export async function openSite(context, kind, page = '') {
  const site = { target: TARGETS[kind], requests: [], fault() {}, user: 'ada', isUnplugged: false };
  const store = await (kind === 'tus' ? tusStore(context, site) : bucketStore());
  const open = new Set();

  async function relay(request, response, handle) {
    if (site.isUnplugged) return request.socket.resetAndDestroy();
    const { method, url, headers } = request;
    const size = Number(headers['content-length'] ?? 0);
    const isPiece = method === 'PUT' || method === 'PATCH';
    const seen = { method, url, headers, size, isPiece };
    open.add(response.on('close', () => open.delete(response)));
    if (method !== 'OPTIONS') site.requests.push(seen);
    const fault = method === 'OPTIONS' ? undefined : await site.fault(seen);
    if (fault === 'stall') return request.resume();
    if (typeof fault === 'number') return (await buffer(request), response.writeHead(fault).end());
    if (handle) return handle(request, response);
    const forward = send(store.origin + url, { method, headers, agent: false }, async (answer) => {
      await fault?.answerAfter;
      response.writeHead(answer.statusCode, answer.headers);
      pipeline(answer, response).catch(() => {});
    });
    forward.on('error', () => response.destroy());
    await pipeline(request, forward).catch(() => {});
  }

  const bucket = await listen(relay);
  const sign = signingEndpoint(
    { ...minio.config, endpoint: bucket.origin },
    store.Bucket,
    () => site.user,
  );
  const app = await listen(async (request, response) => {
    const { url } = request;
    if (url.startsWith('/tus')) return relay(request, response);
    if (url.startsWith('/sign')) return relay(request, response, sign);
    if (!url.startsWith('/pkg/')) return response.setHeader('Content-Type', 'text/html').end(page);
    const script = await readFile(new URL(`../..${url}`, import.meta.url));
    response.setHeader('Content-Type', 'text/javascript').end(script);
  });
  context.after(() => Promise.all([app.close(), bucket.close()]));

  return Object.assign(site, store, {
    origin: app.origin,
    inFlight: () => open.size,
    bytesSent: () => site.requests.reduce((sum, it) => sum + (it.isPiece ? it.size : 0), 0),
    unplug() {
      site.isUnplugged = true;
      for (const { socket } of open) socket?.resetAndDestroy();
    },
  });
}
