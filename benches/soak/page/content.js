// Bytes that belong to one call, and their hash, so that no other call's can pass for them.

/**
 * @param {(limit: number) => number} random
 * @param {number} size
 */
export function randomBytes(random, size) {
  const words = new Uint32Array(Math.ceil(size / 4)).map(() => random(2 ** 32));
  return new Uint8Array(words.buffer, 0, size);
}

/** @param {Uint8Array} bytes */
export const toHex = (bytes) =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/** @param {Uint8Array<ArrayBuffer>} bytes */
export const sha256 = async (bytes) =>
  toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)));
