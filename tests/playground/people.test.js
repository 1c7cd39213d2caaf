import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hold, texts, usePlayground } from './open.js';

const open = usePlayground();
const SEEDED = ['Ada Lovelace', 'Grace Hopper', 'Alan Turing'];

async function names(page) {
  await page.waitForSelector('.people[aria-busy=false]');
  return texts(page, '.people strong');
}

async function add(page, name) {
  await page.locator('[name=name]').fill(name);
  await page.click('#people [type=submit]');
  return names(page);
}

async function tabTo(page, label, { backwards = false } = {}) {
  for (let presses = 0; presses < 40; presses++) {
    if (backwards) await page.keyboard.down('Shift');
    await page.keyboard.press('Tab');
    await page.keyboard.up('Shift');
    const focused = await page.evaluate(
      () => document.activeElement.ariaLabel ?? document.activeElement.name,
    );
    if (focused === label) return;
  }
  assert.fail(`The Tab key never reaches "${label}"`);
}

test('adds, edits and deletes people with the keyboard alone', async (t) => {
  const { page, origin } = await open(t);
  assert.deepEqual(await names(page), SEEDED);

  await tabTo(page, 'name');
  await page.keyboard.type('Kurt Gödel');
  await page.keyboard.press('Enter');
  assert.deepEqual(await names(page), [...SEEDED, 'Kurt Gödel']);

  await tabTo(page, 'Edit Kurt Gödel', { backwards: true });
  await page.keyboard.press('Enter');
  await tabTo(page, 'knownFor');
  await page.keyboard.type('Incompleteness');
  await page.keyboard.press('Enter');
  await names(page);

  await tabTo(page, 'Delete Ada Lovelace', { backwards: true });
  await page.keyboard.press('Space');
  assert.deepEqual(await names(page), ['Grace Hopper', 'Alan Turing', 'Kurt Gödel']);
  assert.equal(await page.evaluate(() => document.activeElement.ariaLabel), 'People');

  const stored = await (await fetch(`${origin}/api/people`)).json();
  assert.equal(stored.length, 3);
  assert.deepEqual(stored[2], { id: 4, name: 'Kurt Gödel', knownFor: 'Incompleteness' });
});

test('adds a person after a discarded edit, and changes nobody', async (t) => {
  const { page } = await open(t);
  await page.click('[aria-label="Edit Alan Turing"]');
  await page.click('.discard');
  assert.deepEqual(await add(page, 'Alonzo Church'), [...SEEDED, 'Alonzo Church']);
});

test("shows errorHandler's message with the server's reason, until a success", async (t) => {
  const { page, origin } = await open(t);
  const alert = async () => (await texts(page, '#people .alert'))[0];
  await add(page, '');
  assert.equal(await alert(), 'Error adding person A name is required.');

  await fetch(`${origin}/api/people/1`, { method: 'DELETE' });
  await page.click('[aria-label="Delete Ada Lovelace"]');
  await names(page);
  assert.equal(await alert(), 'Error deleting person This person is no longer on the list.');

  await page.setOfflineMode(true);
  await add(page, 'Alonzo Church');
  assert.equal(
    await alert(),
    'Error adding person The connection failed. Is the server still running?',
  );

  await page.setOfflineMode(false);
  await add(page, 'Alonzo Church');
  assert.equal(await alert(), '');
});

test('shows markup from the server as text', async (t) => {
  const { page } = await open(t);
  const markup = '<img src="x"><b>bold</b>';
  assert.deepEqual(await add(page, markup), [...SEEDED, markup]);
  await add(page, markup);
  assert.ok((await texts(page, '#people .alert'))[0].includes(`${markup} is already`));
  assert.deepEqual(await texts(page, '#people :is(img, b)'), []);
});

const typedName = (page) => page.$eval('[name=name]', (input) => input.value);
const submitLabel = async (page) => (await texts(page, '#people [type=submit]'))[0];

/** The second click comes when the first has had its whole effect. */
async function doubleClick(page, selector) {
  await page.click(selector);
  await names(page);
  // Puppeteer's own mouse cannot send a second click alone.
  const { x, y } = await page.evaluate(() => window.lastClick);
  const session = await page.createCDPSession();
  for (const type of ['mousePressed', 'mouseReleased']) {
    await session.send('Input.dispatchMouseEvent', { type, x, y, button: 'left', clickCount: 2 });
  }
}

test('counts a double click once', async (t) => {
  const { page } = await open(t);
  await page.evaluate(() => addEventListener('click', ({ x, y }) => (window.lastClick = { x, y })));
  await doubleClick(page, '[aria-label="Delete Ada Lovelace"]');
  assert.deepEqual(await names(page), SEEDED.slice(1));

  await page.type('[name=name]', 'Alonzo Church');
  await doubleClick(page, '#people [type=submit]');
  assert.deepEqual(await names(page), [...SEEDED.slice(1), 'Alonzo Church']);
  assert.deepEqual(await texts(page, '#people .alert'), ['']);
});

test('shows a slow save, deletes during it, and keeps what is typed meanwhile', async (t) => {
  const { page } = await open(t);
  const release = await hold(page, 'POST');
  await page.type('[name=name]', 'Alonzo Church\n\n');
  assert.equal(await submitLabel(page), 'Saving…');

  await page.click('[aria-label="Delete Ada Lovelace"]');
  await page.waitForSelector('.people li:nth-child(3)', { hidden: true });
  await page.locator('[name=name]').fill('Kurt');
  release();
  assert.deepEqual(await names(page), [...SEEDED.slice(1), 'Alonzo Church']);
  assert.deepEqual([await typedName(page), await submitLabel(page)], ['Kurt', 'Add']);
  assert.deepEqual(await texts(page, '#people .alert'), ['']);
});

test('keeps an edit that began during a slow save', async (t) => {
  const { page } = await open(t);
  const release = await hold(page, 'PATCH');
  await page.click('[aria-label="Edit Ada Lovelace"]');
  await page.locator('[name=name]').fill('Ada King');
  await page.click('#people [type=submit]');
  await page.click('[aria-label="Edit Alan Turing"]');
  release();
  assert.deepEqual(await names(page), ['Ada King', ...SEEDED.slice(1)]);
  assert.deepEqual([await typedName(page), await submitLabel(page)], ['Alan Turing', 'Save']);
});

test('shows slow deletes, and leaves the focus where it has gone since', async (t) => {
  const { page } = await open(t);
  const release = await hold(page, 'DELETE');
  await page.click('[aria-label="Delete Ada Lovelace"]');
  await page.click('[aria-label="Delete Grace Hopper"]');
  assert.deepEqual(await texts(page, '.people [role=status]'), ['Deleting…', 'Deleting…']);
  await page.focus('[name=album]');
  release();
  assert.deepEqual(await names(page), ['Alan Turing']);
  assert.equal(await page.evaluate(() => document.activeElement.name), 'album');
});

test('drops a row that the server no longer has, and offers to add its edit', async (t) => {
  const { page, origin } = await open(t);
  await fetch(`${origin}/api/people/1`, { method: 'DELETE' });
  await page.click('[aria-label="Delete Ada Lovelace"]');
  assert.deepEqual(await names(page), SEEDED.slice(1));

  await page.click('[aria-label="Edit Grace Hopper"]');
  await fetch(`${origin}/api/people/2`, { method: 'DELETE' });
  assert.deepEqual(await add(page, 'Grace B. Hopper'), ['Alan Turing']);
  assert.deepEqual([await typedName(page), await submitLabel(page)], ['Grace B. Hopper', 'Add']);
});

const personAt = async (origin, id) => (await fetch(`${origin}/api/people/${id}`)).json();

for (const [mine, theirs] of [
  ['name', 'knownFor'],
  ['knownFor', 'name'],
]) {
  test(`keeps another visitor's edit of ${theirs} through an edit of ${mine}`, async (t) => {
    const { page, origin } = await open(t);
    await page.click('[aria-label="Edit Ada Lovelace"]');
    const body = JSON.stringify({ [theirs]: 'Theirs' });
    await fetch(`${origin}/api/people/1`, { method: 'PATCH', body });
    await page.locator(`[name=${mine}]`).fill('Mine');
    await page.click('#people [type=submit]');
    await names(page);
    assert.deepEqual(await personAt(origin, 1), { id: 1, [mine]: 'Mine', [theirs]: 'Theirs' });
  });
}

test('saves a name that was typed back during a slow save', async (t) => {
  const { page, origin } = await open(t);
  const release = await hold(page, 'PATCH');
  await page.click('[aria-label="Edit Ada Lovelace"]');
  await page.locator('[name=name]').fill('Ada King');
  await page.click('#people [type=submit]');
  await page.locator('[name=name]').fill('Ada Lovelace');
  release();
  assert.equal((await names(page))[0], 'Ada King');
  await page.click('#people [type=submit]');
  await names(page);
  assert.equal((await personAt(origin, 1)).name, 'Ada Lovelace');
});
