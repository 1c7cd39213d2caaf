// What a visitor reads when their input or the server is at fault.
import assert from 'node:assert/strict';
import { rm, writeFile } from 'node:fs/promises';
import { test } from 'node:test';
import { randomFile } from './files.js';
import { submit, texts, usePlayground } from './open.js';

const open = usePlayground();

const paste = (page, name, text) =>
  page.$eval(`[name=${name}]`, (input, value) => (input.value = value), text);

async function addPerson(page, name, knownFor = '') {
  await paste(page, 'name', name);
  await paste(page, 'knownFor', knownFor);
  await page.click('#people [type=submit]');
  await page.waitForSelector('.people[aria-busy=false]');
  return (await texts(page, '#people .alert'))[0].replace('Error adding person ', '');
}

const pick = async (page, ...files) =>
  (await page.$('#upload [type=file]')).uploadFile(...files.map(({ path }) => path));

test('names a field that is too long by its label, and counts as a visitor does', async (t) => {
  const { page } = await open(t);
  const long = 'x'.repeat(81);
  assert.equal(await addPerson(page, long), '“Name” can have at most 80 characters.');
  assert.equal(await addPerson(page, 'A', long), '“Known for” can have at most 80 characters.');
  assert.equal(await addPerson(page, 'A', 'x'.repeat(20_000)), 'That text is far too long.');
  assert.equal(await addPerson(page, ` ${'🦆'.repeat(80)} `), '');
});

test('says which limit of the upload form was passed', async (t) => {
  const { page } = await open(t);
  const files = await Promise.all(Array.from({ length: 51 }, () => randomFile(t, 'a.bin', 1)));
  await pick(page, ...files);
  assert.equal(await submit(page, '#upload'), 'failed: At most 50 files can be sent at once.');
  await pick(page, files[0]);
  await paste(page, 'album', 'x'.repeat(5000));
  assert.equal(await submit(page, '#upload'), 'failed: The text for “album” is too long.');
});

for (const [what, spoil] of [
  ['deleted', (path) => rm(path)],
  ['changed', (path) => writeFile(path, 'Other bytes')],
]) {
  test(`says that a picked file has been ${what}`, async (t) => {
    const { page } = await open(t);
    const file = await randomFile(t, '"a".bin', 1000);
    await pick(page, file);
    await spoil(file.path);
    assert.equal(
      await submit(page, '#upload'),
      'failed: A file has been changed, moved or deleted since it was picked. Pick it again.',
    );
  });
}

test('has plain words for an answer that gives no reason, or that makes no sense', async (t) => {
  let status = 502;
  const answer = ({ request, response }) =>
    request.resume().on('end', () => {
      response.writeHead(status, { 'Content-Type': 'application/json' }).end('<h1>Hello</h1>');
    });
  const routes = { 'POST /api/people': answer, 'POST /api/uploads': answer };
  const { page } = await open(t, { routes });
  assert.equal(await addPerson(page, 'A'), 'The server failed.');

  await pick(page, await randomFile(t, 'a.bin', 1));
  for (const [code, words] of [
    [200, 'The server’s answer could not be read.'],
    [403, 'The server refused this.'],
    [404, 'The server does not have what this needs.'],
    [413, 'That is more than the server takes.'],
  ]) {
    status = code;
    assert.equal(await submit(page, '#upload'), `failed: ${words}`);
  }
});
