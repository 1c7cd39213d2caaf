import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { node } from '../../scripts/lib/commands.js';
import { chooseSteps } from '../../scripts/steps/run.js';

const logs = await mkdtemp(join(tmpdir(), 'far-fetch-steps-'));
after(() => rm(logs, { recursive: true }));

const step = (name, code, more) => ({ name, commands: [node('-e', code)], minutes: 5, ...more });

/** Starts a script that runs these steps. `needs` is a name. */
function start(steps) {
  const from = (path) => JSON.stringify(new URL(`../../scripts/${path}`, import.meta.url));
  const script = `
    import { main } from ${from('lib/commands.js')};
    import { runSteps } from ${from('steps/run.js')};
    const steps = ${JSON.stringify(steps)};
    for (const step of steps) step.needs = steps.find(({ name }) => name === step.needs);
    await main(() => runSteps(steps, ${JSON.stringify(logs)}));`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script]);
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  return {
    child,
    result: ended.then(([output, ending, [status]]) => ({ output, ending, status })),
  };
}

/** A server, and code that stays connected to it for as long as its process lives. */
async function meetingPlace(context) {
  const server = createServer((socket) => socket.on('error', () => {}).resume());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  context.after(() => server.close());
  return {
    server,
    connect: `require('net').connect(${server.address().port}, '127.0.0.1').resume()`,
  };
}

test('steps run side by side', async (context) => {
  const { server, connect } = await meetingPlace(context);
  const sockets = [];
  server.on('connection', (socket) => {
    if (sockets.push(socket) === 2) for (const waiting of sockets) waiting.end();
  });
  const { status, output } = await start([step('a', connect), step('b', connect)]).result;
  assert.equal(status, 0);
  assert.match(output, /^ok +a \(\d+ s\)\nok +b \(\d+ s\)$/m);
});

test('a failure is named last, and stops only the steps that need it', async () => {
  const failing = `console.log('FAILED in node: the culprit' + '\\nnoise'.repeat(99)); process.exit(3)`;
  const { status, output, ending } = await start([
    step('build', failing),
    step('dependent', '', { needs: 'build' }),
    step('other', ''),
  ]).result;
  assert.equal(status, 1);
  assert.match(output, /^FAILED +build .*\nnot run dependent .*\nok +other /m);
  assert.match(
    ending,
    /build: Failed \(3\).*\n +FAILED in node: the culprit\n\nFailed steps: build\n$/,
  );
});

test('a step is stopped at its time limit', async () => {
  const { status, ending } = await start([
    step('endless', 'setInterval(() => {}, 1000)', { minutes: 0.001 }),
  ]).result;
  assert.equal(status, 1);
  assert.match(ending, /endless: Stopped at its time limit of 0.001 min/);
});

test('Ctrl+C ends all that a step has started', { timeout: 60_000 }, async (context) => {
  const { server, connect } = await meetingPlace(context);
  const stubborn = JSON.stringify(`process.on('SIGINT', () => {}); ${connect}`);
  const { child, result } = start([
    step('parent', `require('child_process').spawn(process.execPath, ['-e', ${stubborn}])`),
  ]);
  const [socket] = await once(server, 'connection');
  child.kill('SIGINT');
  await once(socket, 'close');
  assert.match((await result).ending, /parent: Stopped by SIGINT/);
});

test('a name chooses a step or a whole suite, and an unknown one is refused', () => {
  const steps = ['js:node', 'js:chromium', 'js-others:firefox'].map((name) => ({ name }));
  assert.deepEqual(chooseSteps(steps, ['js']), steps.slice(0, 2));
  assert.deepEqual(chooseSteps(steps, ['js:chromium']), [steps[1]]);
  assert.throws(() => chooseSteps(steps, ['jss']), /No step "jss". Choose from: js:node, /);
});
