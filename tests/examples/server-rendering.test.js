import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { describe } from 'node:test';
import { exampleRoutes } from '../../examples/api.js';
import { sendJSON } from '../../www/server/http.js';
import { exampleTests, shows } from './support.js';

const STATUS = '#account [role=status]';

/** The page's calls to the API and to server functions, with the status of each. */
const callsOf = (requests) =>
  requests
    .filter((request) => request.resourceType() === 'fetch' && !request.url().endsWith('.wasm'))
    .map((request) => {
      const path = new URL(request.url()).pathname.replace(/\d+$/, '');
      return `${request.method()} ${path} ${request.response()?.status()}`;
    });

async function signIn({ page }, name) {
  await page.locator('[name=visitor]').fill(name);
  await page.click('#account button');
  await shows(page, STATUS, `Signed in as ${name}.`);
}

describe('The leptos example, rendered on its server', () => {
  const test = exampleTests('leptos');

  let reads = 0;
  const counted = {
    'GET /api/people': ({ response }) =>
      sendJSON(response, [{ id: 1, name: `Read ${++reads}`, knownFor: 'Counting' }]),
  };
  test('has its data in the first HTML, and asks once', { routes: counted }, async ({ visit }) => {
    const { page, html, requests } = await visit();
    assert.match(html, /<li><b>Read 1<\/b>/);
    // A click that works shows that hydration is over.
    await page.click('#report button');
    await shows(page, '#report output', 'Loading');
    await shows(page, '#people ul', 'Read 1 Counting');
    assert.deepEqual(
      callsOf(requests).filter((call) => !call.includes('/report')),
      [],
    );
    assert.equal(reads, 1);
  });

  test("hydrates with the body of the server's error", {}, async ({ visit }) => {
    const { page, html } = await visit();
    assert.match(html, /<p role="status">[^]{0,40}Nobody is signed in\./);
    await page.click('#report button');
    await shows(page, '#report output', 'Loading');
    assert.equal(await page.$eval(STATUS, (line) => line.textContent), 'Nobody is signed in.');
  });

  test('calls a server function again after a 401 and a refresh', {}, async ({ visit }) => {
    const visitor = await visit();
    const { page, profile, requests } = visitor;
    await signIn(visitor, 'Ada');
    const cookies = await profile.cookies();
    await profile.deleteCookie(cookies.find(({ name }) => name === 'access'));

    requests.length = 0;
    await page.click('#account [type=button]');
    await shows(page, '#account output', 'Hello from the server, Ada.');
    assert.deepEqual(callsOf(requests).slice(0, 3), [
      'POST /functions/greet 401',
      'POST /api/account/refresh 204',
      'POST /functions/greet 200',
    ]);
  });

  test("shows a server function's own error if the refresh fails", {}, async ({ visit }) => {
    const { page } = await visit();
    await page.click('#account [type=button]');
    await shows(page, '#account output', 'error running server function: Nobody is signed in.');
  });

  const gate = { size: 1, waiting: [] };
  const account = exampleRoutes();
  const together = {
    ...account,
    // Answers only when all are waiting, and the last first, so that the renders overlap.
    async 'GET /api/account'(exchange) {
      await new Promise((resolve) => {
        gate.waiting.unshift(resolve);
        if (gate.waiting.length >= gate.size) gate.waiting.splice(0).forEach((open) => open());
      });
      await account['GET /api/account'](exchange);
    },
  };
  test("forwards each visitor's cookie and no other", { routes: together }, async ({ visit }) => {
    const visitors = [await visit(), await visit(), await visit()];
    await signIn(visitors[0], 'First');
    await signIn(visitors[1], 'Second');

    gate.size = visitors.length;
    const pages = await Promise.all(visitors.map(({ load }) => load()));
    const names = pages.map((html) => [...new Set(html.match(/First|Second|Nobody/g))]);
    assert.deepEqual(names, [['First'], ['Second'], ['Nobody']]);
  });

  const reports = new EventEmitter();
  const stalled = { 'GET /api/report': ({ response }) => reports.emit('request', response) };
  test("ends a Resource's request when it unmounts", { routes: stalled }, async ({ visit }) => {
    const { page } = await visit();
    const [[first]] = await Promise.all([once(reports, 'request'), page.click('#report button')]);
    await Promise.all([once(first, 'close'), page.click('#report button')]);

    const [[second]] = await Promise.all([once(reports, 'request'), page.click('#report button')]);
    second.end('Ready');
    await shows(page, '#report output', 'Ready');
  });
});
