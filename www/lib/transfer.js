import { find } from './dom.js';
import { offerCancel } from './task.js';

/**
 * @typedef {object} TransferView
 * @property {(progress: import('far-fetch-wasm').Progress) => void} showProgress
 * @property {(cancel: () => void) => void} onCancel
 */

/** @param {number} bytes */
export function formatSize(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/**
 * Lends the section's progress bar and cancel button to one transfer.
 * @template T
 * @param {HTMLElement} section
 * @param {(view: TransferView) => Promise<T>} transfer
 */
export async function watchTransfer(section, transfer) {
  const bar = find('progress', HTMLProgressElement, section);
  const amount = find('.amount', HTMLElement, section);
  let withdrawCancel = () => {};

  /** @type {TransferView} */
  const view = {
    showProgress({ loaded, total, percent }) {
      bar.value = percent ?? 0;
      amount.textContent = formatSize(loaded) + (total ? ` of ${formatSize(total)}` : '');
    },
    onCancel(cancel) {
      withdrawCancel = offerCancel(section, cancel);
    },
  };
  view.showProgress({ loaded: 0, total: null, percent: null });
  try {
    return await transfer(view);
  } finally {
    withdrawCancel();
  }
}
