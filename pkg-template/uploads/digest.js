// Tells files apart by their bytes.

/** The platform hashes only what is in memory, so a file goes by slices. */
const SLICE = 2 ** 22;

/** @param {BufferSource} bytes */
async function hash(bytes) {
  const digest = await crypto.subtle.digest('SHA-256', bytes);
  return btoa(String.fromCharCode(...new Uint8Array(digest, 0, 15)));
}

/**
 * Stored records are found by it, so a change to it needs a new version of theirs.
 * @param {Blob} file
 * @param {unknown} label What else two uploads must share to be the same.
 */
export async function digestOf(file, label) {
  const parts = [label];
  for (let start = 0; start < file.size; start += SLICE) {
    parts.push(await hash(await file.slice(start, start + SLICE).arrayBuffer()));
  }
  return hash(new TextEncoder().encode(JSON.stringify(parts)));
}
