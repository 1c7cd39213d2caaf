import { find } from '../lib/dom.js';
import { isFromFolder } from './queue-items.js';

/** @import { UploadItem } from 'far-fetch-wasm/uploads' */

/**
 * The buttons that choose files, a folder or the samples, and a drop of files. Only their own button sends the samples.
 * @param {HTMLElement} section
 * @param {File[]} samples
 * @param {(files: File[]) => void} pick
 */
export function mountPicker(section, samples, pick) {
  const [files, folder] = ['files', 'folder'].map((name) => {
    const input = find(`input[name=${name}]`, HTMLInputElement, section);
    find(`.pick-${name}`, HTMLButtonElement, section).onclick = () => input.click();
    input.addEventListener('change', () => {
      pick([...(input.files ?? [])]);
      // Or the same choice would be no change the next time.
      input.value = '';
    });
    return input;
  });
  section.ondragover = (event) => event.preventDefault();
  section.ondrop = (event) => {
    event.preventDefault();
    // A dropped folder comes as one file that cannot be read.
    const dropped = [...(event.dataTransfer?.items ?? [])]
      .filter((item) => !item.webkitGetAsEntry()?.isDirectory)
      .flatMap((item) => item.getAsFile() ?? []);
    if (dropped.length > 0) pick(dropped);
  };
  const sendSamples = find('.pick-samples', HTMLButtonElement, section);
  sendSamples.textContent = samples.length === 1 ? 'Send a sample' : 'Send samples';
  sendSamples.onclick = () => pick(samples);

  /** @param {UploadItem} item */
  const sampleOf = (item) =>
    samples.find(({ name, size }) => name === item.path && size === item.size);

  return {
    /** @param {UploadItem} item */
    isSample: (item) => sampleOf(item) !== undefined,
    /** @param {UploadItem} item */
    pickAgain(item) {
      const sample = sampleOf(item);
      if (sample) pick([sample]);
      else (isFromFolder(item) ? folder : files).click();
    },
  };
}
