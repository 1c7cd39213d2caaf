// What the page is given, as the global `bench`.
import FarFetch from 'far-fetch-wasm';
import { timeUpload } from './clients.js';

/**
 * @param {string} name
 * @param {string} endpoint
 */
export function timePickedFile(name, endpoint) {
  const blob = document.querySelector('input')?.files?.[0];
  if (!blob) throw new Error('No file is picked.');
  return timeUpload(name, { FarFetch, endpoint, blob, forTus: () => blob });
}
