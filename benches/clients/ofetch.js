import { ofetch } from 'ofetch';

/** @type {import('../types.js').Post} */
export const post = (url, data) => ofetch(url, { method: 'POST', body: data });
