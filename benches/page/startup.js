// Times a first import, so it needs a page that has loaded no client.
import { answer, check, checkRequest, person, STUB_URL } from './fixtures.js';

/** Lets the browser finish opening this page and closing the last, which keeps two cores busy. */
const SETTLING_TIME = 1500;

/**
 * Milliseconds from `import()` to the client's call of `fetch`, with its files already downloaded.
 * @param {{ name: string }} settings
 */
export async function firstRequest({ name }) {
  const script = URL.createObjectURL(await (await fetch(`/clients/${name}.js`)).blob());
  const wasm = new Response(await (await fetch('/clients/far-fetch.wasm')).arrayBuffer(), {
    headers: { 'Content-Type': 'application/wasm' },
  });
  let sentAt = NaN;
  globalThis.fetch = async (...sent) => {
    sentAt = performance.now();
    await checkRequest(name, sent);
    return answer('{"id":1}');
  };
  await new Promise((resolve) => setTimeout(resolve, SETTLING_TIME));

  const start = performance.now();
  const client = await import(script);
  if (client.init) await client.init(wasm);
  check(name, (await client.post(STUB_URL, person(1))).id, 1);
  return sentAt - start;
}
