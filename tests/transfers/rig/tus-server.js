// The tus project's own server, on its file store.
import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile, rename, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FileStore } from '@tus/file-store';
import { Server, Upload } from '@tus/server';
import { sha256 } from './content.js';

const LIFETIME = 3_600_000;

/** How each kind of `Location` is written. */
const LOCATIONS = {
  absolute: ({ host, path, id }) => `http://${host}${path}/${id}`,
  'from-root': ({ path, id }) => `${path}/${id}`,
  'from-endpoint': ({ id }) => `tus/${id}`,
  'without-scheme': ({ host, path, id }) => `//${host}${path}/${id}`,
  'other-origin': ({ otherOrigin, path, id }) => `${otherOrigin}${path}/${id}`,
};

/** Remembers nothing but what is in `directory`, so a new one is a restarted server. */
export function createTusServer({ path, directory, otherOrigin, isAllowed }, options = {}) {
  const { location = 'absolute', maxSize, finalAnswer, finalError, checksDigest } = options;
  const store = new FileStore({ directory, expirationPeriodInMilliseconds: LIFETIME });
  let finishes = 0;
  const server = new Server({
    path,
    datastore: store,
    maxSize,
    // A stalled request holds its upload's lock for this long after the next one has asked for it.
    lockDrainTimeout: 200,
    generateUrl: (_, parts) => LOCATIONS[location]({ ...parts, otherOrigin }),
    onIncomingRequest({ headers }) {
      if (!isAllowed(headers.get('authorization'))) throw { status_code: 401, body: 'Expired' };
    },
    async onUploadFinish(_, { id, metadata }) {
      finishes++;
      const md5 = async () =>
        createHash('md5')
          .update(await readFile(join(directory, id)))
          .digest('hex');
      if (checksDigest && metadata.filemd5 !== (await md5()))
        throw { status_code: 422, body: 'Damaged' };
      if (finalError) throw finalError;
      return finalAnswer ?? {};
    },
  });
  const all = async () =>
    Promise.all((await store.configstore.list()).map((id) => store.getUpload(id)));

  return {
    handle: (request, response) => server.handle(request, response),

    /** How often the server has had the whole of a file. */
    countFinishes: () => finishes,

    /** An upload of which the server already has the zeros at the start. */
    async begin({ size, hole }) {
      const id = randomUUID();
      await store.create(new Upload({ id, size, offset: 0 }));
      await truncate(join(directory, id), hole);
      return `${path}/${id}`;
    },

    async expireAll() {
      for (const upload of await all()) {
        const creation_date = new Date(Date.now() - 2 * LIFETIME).toISOString();
        // Replaced in one step, since the server may be reading it.
        const record = join(directory, `${upload.id}.json`);
        await writeFile(`${directory}.json`, JSON.stringify({ ...upload, creation_date }));
        await rename(`${directory}.json`, record);
      }
    },

    /** Each hash leaves out the first `start` bytes. */
    async describeAll(start) {
      const describe = async ({ id, size, offset, metadata = {}, storage }) => {
        const stored = createReadStream(storage.path, { start, highWaterMark: 1 << 20 });
        return { id, size, offset, metadata, sha256: await sha256(stored) };
      };
      return Promise.all((await all()).map(describe));
    },
  };
}
