import { createHash } from 'node:crypto';
import { DataStore, ERRORS, Upload } from '@tus/server';
import { createPace } from './pace.js';
import { RecentMap } from './recent-map.js';

/** A store for the tus server that hashes what arrives and keeps none of it, so no disk fills up. */
export class HashingStore extends DataStore {
  extensions = ['creation', 'termination'];
  /** @type {RecentMap<{ upload: Upload, hash: import('node:crypto').Hash }>} */
  #entries = new RecentMap();
  #bytesPerSecond;

  /** @param {number} bytesPerSecond */
  constructor(bytesPerSecond) {
    super();
    this.#bytesPerSecond = bytesPerSecond;
  }

  /** @param {string} id */
  #entry(id) {
    const entry = this.#entries.get(id);
    if (!entry) throw ERRORS.FILE_NOT_FOUND;
    return entry;
  }

  /** @param {Upload} upload */
  async create(upload) {
    this.#entries.set(upload.id, { upload: new Upload(upload), hash: createHash('sha256') });
    return upload;
  }

  /** @param {string} id */
  async getUpload(id) {
    return new Upload(this.#entry(id).upload);
  }

  /**
   * @param {import('node:stream').Readable} body
   * @param {string} id
   */
  async write(body, id) {
    const { upload, hash } = this.#entry(id);
    const pace = createPace(this.#bytesPerSecond);
    for await (const chunk of body) {
      hash.update(chunk);
      upload.offset += chunk.length;
      await pace(chunk.length);
    }
    return upload.offset;
  }

  /** @param {string} id */
  async remove(id) {
    if (!this.#entries.delete(id)) throw ERRORS.FILE_NOT_FOUND;
  }

  /**
   * What has arrived of an upload so far.
   * @param {string} id
   */
  receipt(id) {
    const entry = this.#entries.get(id);
    if (!entry) return undefined;
    const { metadata, offset } = entry.upload;
    const sha256 = entry.hash.copy().digest('hex');
    return { name: metadata?.filename ?? '', size: offset, sha256 };
  }
}
