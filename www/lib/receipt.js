import { create } from './dom.js';
import { formatSize } from './transfer.js';

/** @typedef {{ name: string, size: number, sha256: string }} ReceivedFile */

/** @param {ReceivedFile} file */
export const receiptRow = ({ name, size, sha256 }) =>
  create(
    'li',
    {},
    create('strong', {}, name),
    create('span', { title: sha256 }, `${formatSize(size)}, SHA-256 ${sha256.slice(0, 12)}…`),
  );
