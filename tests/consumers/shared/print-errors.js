import FarFetch from 'far-fetch-wasm';

const client = new FarFetch({ baseURL: process.env.API_ORIGIN, URLParams: { key: 'hunter2' } });
const { inspect } = globalThis.Bun ?? globalThis.Deno;
const printed = [];
for (const url of ['/reply?status=500', '/malformed']) {
  const { kind, error } = await client.get(url).safe();
  printed.push([kind, /[=]hunter2/.test(inspect(error))]);
}
console.log(JSON.stringify(printed));
