import ky from 'ky';

/** @type {import('../types.js').Post} */
export const post = (url, data) => ky.post(url, { json: data }).json();
