import { upload } from '../demos/upload.js';
import { create, find } from '../lib/dom.js';
import { runOnSubmit } from '../lib/task.js';
import { formatSize, watchTransfer } from '../lib/transfer.js';

/** @typedef {{ name: string, size: number, sha256: string }} ReceivedFile */
/** @typedef {{ fields: { album: string }, files: ReceivedFile[] }} Receipt */

const SAMPLE_BYTES = 32e6;

/** @param {ReceivedFile} file */
const row = ({ name, size, sha256 }) =>
  create(
    'li',
    {},
    create('strong', {}, name),
    create('span', { title: sha256 }, `${formatSize(size)}, SHA-256 ${sha256.slice(0, 12)}…`),
  );

/** @param {HTMLElement} section */
export function mountUpload(section) {
  const picker = find('[type=file]', HTMLInputElement, section);
  const received = find('.received', HTMLUListElement, section);

  runOnSubmit(section, async (form) => {
    received.replaceChildren();
    const chosen = picker.files?.length
      ? picker.files
      : [new File([new Uint8Array(SAMPLE_BYTES)], 'sample.bin')];
    const { fields, files } = await watchTransfer(section, (view) =>
      upload(chosen, `${form.get('album')}`, view),
    );
    received.replaceChildren(...files.map(row));
    const count = files.length === 1 ? '1 file' : `${files.length} files`;
    return `The server got ${count} for the album “${fields.album}”.`;
  });
}
