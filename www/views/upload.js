import { upload } from '../demos/upload.js';
import { find } from '../lib/dom.js';
import { withDecodedName, withEncodedName } from '../lib/form-names.js';
import { receiptRow } from '../lib/receipt.js';
import { runOnSubmit } from '../lib/task.js';
import { watchTransfer } from '../lib/transfer.js';

/** @typedef {import('../lib/receipt.js').ReceivedFile} ReceivedFile */
/** @typedef {{ fields: { album: string }, files: ReceivedFile[] }} Receipt */

const SAMPLE_BYTES = 32e6;

/** @param {HTMLElement} section */
export function mountUpload(section) {
  const picker = find('[type=file]', HTMLInputElement, section);
  const received = find('.received', HTMLUListElement, section);

  runOnSubmit(section, async (form) => {
    received.replaceChildren();
    const chosen = picker.files?.length
      ? [...picker.files].map(withEncodedName)
      : [new File([new Uint8Array(SAMPLE_BYTES)], 'sample.bin')];
    const { fields, files } = await watchTransfer(section, (view) =>
      upload(chosen, `${form.get('album')}`, view),
    );
    received.replaceChildren(...files.map(withDecodedName).map(receiptRow));
    const count = files.length === 1 ? '1 file' : `${files.length} files`;
    const album = fields.album.trim() && ` for the album “${fields.album}”`;
    return `The server got ${count}${album}.`;
  });
}
