import { download } from '../demos/download.js';
import { runOnSubmit } from '../lib/task.js';
import { formatSize, watchTransfer } from '../lib/transfer.js';

/** @param {HTMLElement} section */
export function mountDownload(section) {
  runOnSubmit(section, async (form) => {
    const megabytes = Number(form.get('megabytes'));
    const blob = await watchTransfer(section, (view) => download(megabytes, view));
    return `Got a Blob of ${formatSize(blob.size)}.`;
  });
}
