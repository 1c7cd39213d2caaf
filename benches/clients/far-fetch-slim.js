import FarFetch from 'far-fetch-wasm/slim';

export { init } from 'far-fetch-wasm/slim';

const client = new FarFetch();

/** @type {import('../types.js').Post} */
export const post = (url, data) => client.post(url, { data }).json();
