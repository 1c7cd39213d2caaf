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
  // The unit is chosen after rounding, or 999,999 bytes would be 1000.0 kB.
  const sizes = ['kB', 'MB', 'GB', 'TB'].map(
    (unit, index) => `${(bytes / 1e3 ** (index + 1)).toFixed(1)} ${unit}`,
  );
  return sizes.find((size) => parseFloat(size) < 1e3) ?? sizes[sizes.length - 1];
}

/**
 * @param {HTMLElement} section
 * @param {import('far-fetch-wasm').Progress} progress
 */
export function showProgress(section, { loaded, total, percent }) {
  find('progress', HTMLProgressElement, section).value = percent ?? 0;
  find('.amount', HTMLElement, section).textContent =
    formatSize(loaded) + (total ? ` of ${formatSize(total)}` : '');
}

/**
 * Lends the section's progress bar and cancel button to one transfer.
 * @template T
 * @param {HTMLElement} section
 * @param {(view: TransferView) => Promise<T>} transfer
 */
export async function watchTransfer(section, transfer) {
  let withdrawCancel = () => {};

  /** @type {TransferView} */
  const view = {
    showProgress: (progress) => showProgress(section, progress),
    onCancel(cancel) {
      withdrawCancel = offerCancel(section, cancel);
    },
  };
  showProgress(section, { loaded: 0, total: null, percent: null });
  try {
    return await transfer(view);
  } finally {
    withdrawCancel();
  }
}
