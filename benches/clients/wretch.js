import wretch from 'wretch';

const client = wretch();

/** @type {import('../types.js').Post} */
export const post = (url, data) => client.post(data, url).json();
