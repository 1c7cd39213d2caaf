import axios from 'axios';

/** @type {import('../types.js').Post} */
export const post = async (url, data) => (await axios.post(url, data)).data;
