import assert from 'node:assert/strict';
import { test } from 'node:test';
import { abortOf, submit, texts, usePlayground } from './open.js';

const open = usePlayground();

test('draws each attempt and wait of a flaky call', async (t) => {
  const { page } = await open(t);
  assert.equal(await submit(page, '#retry'), 'done: One call, answered on attempt 4.');
  const outcomes = await texts(page, '#retry li:not(.wait) .outcome');
  assert.deepEqual(outcomes, ['503', 'timeout', '429', '200']);
  const waits = await texts(page, '#retry .wait .time');
  assert.deepEqual(waits.slice(2), ['1000 ms'], 'the third wait is the Retry-After');

  await page.evaluate(() => document.getAnimations().forEach((animation) => animation.finish()));
  const starts = await page.$$eval('#retry .bar', (bars) => bars.map((bar) => bar.offsetLeft));
  assert.ok(starts.every((start, index) => index === 0 || start > starts[index - 1]));
});

test('shows the last error when the retries run out', async (t) => {
  const { page } = await open(t);
  await page.select('[name=failures]', '5');
  assert.equal(await submit(page, '#retry'), 'failed: Attempt 5 failed on purpose.');
});

test('refreshes once for three calls, and only when the token is no good', async (t) => {
  const { page } = await open(t, { tokenLifetime: 600_000 });
  assert.equal(await submit(page, '#token'), 'done: 3 calls succeeded. Refreshes: 1.');
  const outcomes = await texts(page, '#token .outcome');
  assert.deepEqual(outcomes.sort(), ['200', '200', '200', '200', '401', '401', '401']);

  assert.equal(await submit(page, '#token'), 'done: 3 calls succeeded. Refreshes: 0.');
  await submit(page, '#token', '.revoke');
  await page.waitForSelector('#token .amount::-p-text(Token expired)');
  assert.equal(await submit(page, '#token'), 'done: 3 calls succeeded. Refreshes: 1.');
});

test('resumes events after the server hangs up, and stops', { timeout: 60_000 }, async (t) => {
  const { page } = await open(t, { tickInterval: 200 });
  // The feed keeps only its last rows.
  await page.$eval('.feed', (feed) => {
    window.rows = [];
    new MutationObserver((changes) => {
      for (const row of changes.flatMap(({ addedNodes }) => [...addedNodes])) {
        const [id, event, data] = [...row.children].map((cell) => cell.textContent);
        window.rows.push(event === 'tick' ? id : data);
      }
    }).observe(feed, { childList: true });
  });
  await page.click('#events [type=submit]');
  await page.waitForFunction(() => window.rows.length >= 9);
  assert.equal(
    await page.evaluate(() => window.rows.slice(0, 9).join(', ')),
    'A new stream, #1, #2, #3, #4, #5, Resumed after event 5, #6, #7',
  );
  assert.match(await submit(page, '#events', '.cancel'), /^cancelled/);
});

test('closes the connection of a stopped stream', { timeout: 60_000 }, async (t) => {
  const { page } = await open(t, { tickInterval: 600_000 });
  const aborted = abortOf(page, '/api/events');
  await page.click('#events [type=submit]');
  await page.waitForSelector('.greeting');
  await page.click('#events .cancel');
  assert.equal(await aborted, 'net::ERR_ABORTED');
});
