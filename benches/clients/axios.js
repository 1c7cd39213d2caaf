import axios from 'axios';

const client = axios.create({ adapter: 'fetch' });

/** @type {import('../types.js').Post} */
export const post = async (url, data) => (await client.post(url, data)).data;
