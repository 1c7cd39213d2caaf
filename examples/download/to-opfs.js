import { complete } from './complete.js';

// A page's writes count only once their file is closed, so each piece is a file, named by its offset.
const PIECE_SIZE = 4_000_000;

/**
 * @param {import('far-fetch-wasm').FarFetch} ff
 * @param {import('./complete.js').Source} source
 * @param {string} name
 * @returns {Promise<File>}
 */
export const downloadToOPFS = (ff, source, name) =>
  navigator.locks.request(`download/${name}`, { signal: source.signal }, async () => {
    const root = await navigator.storage.getDirectory();
    const open = () => root.getDirectoryHandle(`${name}.part`, { create: true });
    const clear = () => root.removeEntry(`${name}.part`, { recursive: true });
    /** @param {string} entry */
    const read = async (entry) => (await (await open()).getFileHandle(entry)).getFile();
    /** @type {(entry: string, parts: BlobPart[]) => Promise<any>} */
    const put = async (entry, parts) => {
      const handle = await (await open()).getFileHandle(entry, { create: true });
      await new Blob(parts).stream().pipeTo(await handle.createWritable());
      return handle;
    };
    /** @param {string} key */
    const pieces = async (key) => {
      const found = [];
      for (let at = 0; ; at += found[found.length - 1].size) {
        const piece = await read(`${key}.${at}`).catch((error) => {
          if (error.name !== 'NotFoundError') throw error;
        });
        if (!piece?.size) return found;
        found.push(piece);
      }
    };

    const key = await complete(ff, source, {
      load: async () => (await read('validator')).text(),
      save: (text) => put('validator', [text]),
      size: async (key) => new Blob(await pieces(key)).size,
      remove: clear,
      write(key, body, start) {
        /** @type {BlobPart[]} */
        const held = [];
        let end = start;
        const flush = async () => {
          await put(`${key}.${start}`, held.splice(0));
          start = end;
        };
        /** @param {Uint8Array<ArrayBuffer>} chunk */
        const write = async (chunk) => {
          held.push(chunk);
          end += chunk.length;
          if (end - start >= PIECE_SIZE) await flush();
        };
        return body.pipeTo(new WritableStream({ write, close: flush, abort: flush }));
      },
    });
    const whole = await put('whole', await pieces(key));
    await whole.move(root, name);
    await clear();
    return (await root.getFileHandle(name)).getFile();
  });
