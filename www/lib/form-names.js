// A form cannot carry every file name. A browser sends a quote as `%22` but leaves a real `%22`
// alone, and servers take a backslash for a folder or an escape. So those characters go encoded.

/** @param {File} file */
export function withEncodedName(file) {
  // Unlike `new File()`, this keeps the link to the disk, so a deleted file is not sent as empty.
  const renamer = new FormData();
  renamer.set('file', file, file.name.replaceAll(/["%\\\r\n]/g, encodeURIComponent));
  return /** @type {File} */ (renamer.get('file'));
}

/** @param {import('./receipt.js').ReceivedFile} file */
export const withDecodedName = (file) => ({ ...file, name: decodeURIComponent(file.name) });
