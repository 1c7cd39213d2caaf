// Usage: node openapi.js import|require ENTRY
import { createRequire } from 'node:module';

const [loader, entry] = process.argv.slice(2);
const load = loader === 'require' ? createRequire(import.meta.url) : (name) => import(name);
const { FarFetch, init } = await load(entry);
const { typed } = await load('far-fetch-wasm/openapi');

await init?.();
const api = typed(new FarFetch({ baseURL: process.env.API_ORIGIN }));
const options = { URLParams: { tag: ['a', 'b'] }, data: { id: 1 }, dataAsBody: true };
const { url, body } = await api.delete('/echo', options).json();
console.log(JSON.stringify([api instanceof FarFetch, url, body]));
