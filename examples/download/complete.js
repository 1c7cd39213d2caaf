/** @import { FarFetch } from 'far-fetch-wasm' */
/**
 * @typedef {object} Source
 * @property {string} id Names the file, and stays the same when its URL is signed anew.
 * @property {() => string | Promise<string>} getURL
 * @property {(loaded: number) => void} [onProgress]
 * @property {AbortSignal} [signal]
 */
/**
 * @typedef {object} Store Holds one validator, and under its `key` the bytes that it vouches for.
 * @property {() => Promise<string>} load
 * @property {(validator: string) => Promise<void>} save
 * @property {(key: string) => Promise<number>} size
 * @property {(key: string, body: ReadableStream, start: number) => Promise<void>} write
 * @property {(key: string) => Promise<void>} remove
 */
const FORMAT = 1;

/**
 * Resolves to the key of the whole file.
 * @param {FarFetch} ff
 * @param {Source} source
 * @param {Store} store
 * @returns {Promise<string>}
 */
export async function complete(ff, { id, getURL, onProgress, signal }, store) {
  /** @param {number} start */
  const get = async (start) =>
    ff.get(await getURL(), {
      headers: start > 0 ? { Range: `bytes=${start}-` } : {},
      resume: true,
      responseType: 'stream',
      validateStatus: (status) => status === 200 || (start > 0 && [206, 416].includes(status)),
      onDownloadProgress: ({ loaded }) => onProgress?.(start + loaded),
      signal,
    });
  const loading = store.load().then(JSON.parse);
  let saved = await loading.catch(() => null);
  const size = () => store.size(saved.key).catch(() => 0);

  for (let starts = 0; ;) {
    let start = saved?.format === FORMAT && saved.id === id ? await size() : 0;
    if (start > 0 && start === saved.wholeAt) return saved.key;
    let response = start > 0 && saved.etag ? await get(start) : null;
    if (!response || !isRest(response, saved, start)) {
      await response?.body?.cancel();
      [response, start, starts] = [await get(0), 0, starts + 1];
      if (saved?.key) await store.remove(saved.key);
      saved = { format: FORMAT, id, key: crypto.randomUUID(), ...validatorOf(response) };
      await store.save(JSON.stringify(saved));
    }
    try {
      await store.write(saved.key, response.body ?? new Blob().stream(), start);
      await store.save(JSON.stringify({ ...saved, wholeAt: await size() }));
      return saved.key;
    } catch (error) {
      // A URL that brought bytes may since have expired, so a new one is worth a try.
      if (signal?.aborted || starts > 3 || (await size()) <= start) throw error;
    }
  }
}

/** @param {Response} response */
function validatorOf({ headers }) {
  const [etag, length] = [headers.get('ETag'), Number(headers.get('Content-Length'))];
  return etag?.startsWith('"') && !headers.has('Content-Encoding') ? { etag, length } : {};
}

/** @type {(response: Response, saved: { etag: string, length: number }, start: number) => boolean} */
const isRest = ({ status, headers }, { etag, length }, start) =>
  status === 206 &&
  headers.get('ETag') === etag &&
  headers.get('Content-Range') === `bytes ${start}-${length - 1}/${length}`;
