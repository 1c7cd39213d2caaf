/** @typedef {(item: import('far-fetch-wasm/uploads').UploadItem) => boolean} ItemTest */

/** @type {ItemTest} */
export const isUnderWay = ({ state }) => ['waiting', 'sending', 'reconnecting'].includes(state);

/** @type {ItemTest} */
export const canResume = ({ state }) => state === 'paused' || state === 'failed';

/** @type {ItemTest} */
export const isDone = ({ state }) => state === 'done';

/** @type {ItemTest} */
export const isFromFolder = ({ path }) => path.includes('/');
