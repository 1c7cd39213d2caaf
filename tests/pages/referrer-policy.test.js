import assert from 'node:assert/strict';
import { test } from 'node:test';
import { describeInBrowsers, origin } from './site.js';

// Runs in the page.
async function headersSent(options) {
  document.cookie = 'XSRF-TOKEN=key';
  return (await new FarFetch({ xsrf: true }).post('/echo', options).json()).headers;
}

describeInBrowsers('xsrf keeps the Origin header', (openTab) => {
  test("under the page's Referrer-Policy of no-referrer", async () => {
    const tab = await openTab({ 'Referrer-Policy': 'no-referrer' });
    const headers = await tab.evaluate(headersSent, {});
    assert.deepEqual([headers.origin, headers['x-xsrf-token']], [origin, 'key']);
  });

  test("under the call's own no-referrer, and keeps the page's path out of Referer", async () => {
    const headers = await (
      await openTab()
    ).evaluate(headersSent, { referrerPolicy: 'no-referrer' });
    assert.deepEqual(
      [headers.origin, headers['x-xsrf-token'], headers.referer],
      [origin, 'key', `${origin}/`],
    );
  });
});
