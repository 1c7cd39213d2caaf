import fc from 'fast-check';

export const KIB = 1024;
export const MIB = 1024 * KIB;

export const textFile = (name, text = `contents of ${name}`) =>
  new File([text], name, { type: 'text/plain' });

/** A file of repeated references to one mebibyte, so it takes no more memory than that. */
export function largeFile(mebibytes) {
  const block = new Blob([Uint8Array.from({ length: MIB }, (_, index) => index % 251)]);
  return new File(Array(mebibytes).fill(block), 'large.bin');
}

export function fileList(...files) {
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  return transfer.files;
}

export function formOf(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

/** Multipart parts as `name=value` or `name@filename`. */
export const outline = (parts) =>
  parts.map(({ name, value, filename }) => (filename ? `${name}@${filename}` : `${name}=${value}`));

export async function sha256(blob) {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', await blob.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function utf16(text, { bigEndian = false } = {}) {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index += 1) {
    view.setUint16(index * 2, text.charCodeAt(index), !bigEndian);
  }
  return [...new Uint8Array(view.buffer)];
}

export function nested(depth) {
  let value = 1;
  for (let level = 0; level < depth; level += 1) value = { a: value };
  return value;
}

export function cyclic() {
  const object = {};
  object.self = object;
  return object;
}

/** A seeded property test; the last argument is the check. */
export const forAll = (...parts) =>
  fc.assert(fc.asyncProperty(...parts), { seed: 1, numRuns: 150 });

export const anyText = fc.string({ unit: 'grapheme' });
export const cutPoints = fc.array(fc.nat(), { maxLength: 12 });

export function cut(bytes, points) {
  const ends = points.map((point) => point % (bytes.length + 1)).sort((a, b) => a - b);
  return [...ends, bytes.length].map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
}
