// The table under "Redirects" in docs/auth.md, which needs two origins and so has no example.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { launchBrowser } from '../../scripts/lib/browser.js';
import { root } from '../../scripts/lib/commands.js';
import { startServer } from '../server/index.js';

const { origin, otherOrigin, close } = await startServer({ directory: join(root, 'pkg') });
const browser = await launchBrowser();
after(() => Promise.all([browser.close(), close()]));
const page = await browser.newPage();
await page.goto(`${origin}/reply?type=text/html&body=page`);

/** The credential that arrives after `from` has redirected a POST to `to`, or the failure's kind. */
function follow(options, from, to) {
  const headers = JSON.stringify({ Location: `${to}/echo` });
  const url = `${from}/reply?${new URLSearchParams({ status: 307, headers })}`;
  const send = async (url, options) => {
    document.cookie = 'XSRF-TOKEN=xsrf';
    const { FarFetch } = await import('/index.js');
    const { ok, kind, response } = await new FarFetch(options).post(url).safe();
    if (!ok) return kind;
    const { headers } = response.responseJSON;
    return headers.authorization ?? headers['x-xsrf-token'] ?? 'nothing';
  };
  return page.evaluate(send, url, options);
}

const auth = { bearer: 'token', origins: [otherOrigin] };
for (const [name, options, from, expected] of [
  ['auth', { auth }, origin, ['Bearer token', 'nothing']],
  ["xsrf, to the page's origin", { xsrf: true }, origin, ['xsrf', 'network']],
  ['xsrf, to another', { xsrf: true, baseURL: otherOrigin }, otherOrigin, ['network', 'network']],
  ['xsrf, told to follow', { xsrf: true, redirect: 'follow' }, origin, ['xsrf', 'xsrf']],
  ['allowedOrigins', { allowedOrigins: [origin] }, origin, ['nothing', 'network']],
  [
    'allowedOrigins, to another',
    { allowedOrigins: [otherOrigin] },
    otherOrigin,
    ['usage', 'usage'],
  ],
  [
    'allowedOrigins, told to follow',
    { allowedOrigins: [origin], redirect: 'follow' },
    origin,
    ['nothing', 'usage'],
  ],
  [
    'allowedOrigins, in the mode no-cors',
    { allowedOrigins: [otherOrigin], mode: 'no-cors' },
    otherOrigin,
    ['usage', 'usage'],
  ],
  ['a ban on redirects', { redirect: 'error' }, origin, ['network', 'network']],
]) {
  test(`redirects, within the origin and out of it, with ${name}`, async () => {
    const elsewhere = from === origin ? otherOrigin : origin;
    const outcomes = [await follow(options, from, from), await follow(options, from, elsewhere)];
    assert.deepEqual(outcomes, expected);
  });
}
