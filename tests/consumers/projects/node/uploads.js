// Usage: node uploads.js import|require
import { createRequire } from 'node:module';

const load =
  process.argv[2] === 'require' ? createRequire(import.meta.url) : (name) => import(name);
const { FarFetch } = await load('far-fetch-wasm');
const { UploadQueue } = await load('far-fetch-wasm/uploads');

const sign = () => ({ url: `${process.env.API_ORIGIN}/echo`, key: 'a' });
const queue = new UploadQueue(new FarFetch(), { sign });
queue.add(new File(['text'], 'a.txt'));
await queue.settled();
console.log(JSON.stringify(queue.items.map(({ state, key }) => [state, key])));
