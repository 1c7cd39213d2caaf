import FarFetch from 'far-fetch-wasm/core';

const client = new FarFetch();

/** @type {import('../types.js').Post} */
export const post = (url, data) => client.post(url, { data }).json();
