import exported from '@websitebeaver/far-fetch';

const client = new exported.default();

/** @type {import('../types.js').Post} */
export const post = async (url, data) => (await client.post(url, { data })).responseJSON;
