import FarFetch from 'far-fetch-wasm';

const client = new FarFetch();

/** @type {import('../types.js').Post} */
export const post = async (url, data) => (await client.post(url, { data })).responseJSON;
