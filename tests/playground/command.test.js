import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { root } from '../../scripts/lib/commands.js';
import { startPlayground } from '../../www/server/index.js';

const command = (PORT) => [
  process.execPath,
  ['www/server/main.js'],
  { cwd: root, env: { ...process.env, PORT }, encoding: 'utf8', timeout: 60_000 },
];

async function start(t, port) {
  const child = spawn(...command(port));
  t.after(() => child.kill());
  const [line] = await once(child.stdout, 'data');
  return /http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0];
}

test('prints a URL that works, also when the usual port is taken', async (t) => {
  const urls = [await start(t, ''), await start(t, '')];
  assert.notEqual(urls[0], urls[1]);
  for (const url of urls) assert.match(await (await fetch(url)).text(), /FarFetch playground/);
});

test('says what is wrong with PORT', async (t) => {
  const { origin, close } = await startPlayground();
  t.after(close);
  for (const [port, message] of [
    [new URL(origin).port, /is in use\. Set PORT/],
    ['eighty', /PORT must be a number/],
    ['65536', /PORT must be a number/],
  ]) {
    const { status, stderr } = spawnSync(...command(port));
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});
