// Runs the example of docs/sdks.md in Node, with the real SDK and a gateway on loopback.
import assert from 'node:assert/strict';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { serve } from '../server/index.js';
import { blocks } from './pages.js';

const example = blocks.find(({ page }) => page === 'docs/sdks.md').code;

const SECRET = 'secret';
const QUESTION = { model: 'any', messages: [{ role: 'user', content: 'Hello?' }] };
const JSON_TYPE = { 'Content-Type': 'application/json' };
const NO_WAIT = { 'Retry-After': '0', 'Retry-After-Ms': '1' };

const event = (content) => `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`;

/** It takes only the token that it gives out. A stream waits after its first event for `finish`. */
async function startGateway({ isDown, isSessionOver }) {
  const gateway = { tokens: [], refreshes: 0, heads: [] };
  const server = await serve(async (request, response) => {
    const { url, headers } = request;
    const send = (status, body = {}) =>
      response.writeHead(status, { ...JSON_TYPE, ...NO_WAIT }).end(JSON.stringify(body));
    const { secret, stream, messages } = await json(request);
    gateway.heads.push(JSON.stringify([url, headers]));
    if (url === '/v1/token') {
      gateway.refreshes++;
      return secret === SECRET && !isSessionOver ? send(200, { token: 'fresh' }) : send(401);
    }
    assert.equal(url, '/v1/chat/completions');
    assert.deepEqual(messages, QUESTION.messages);
    gateway.tokens.push(headers.authorization);
    if (isDown) return send(503);
    if (headers.authorization !== 'Bearer fresh') return send(401);
    if (!stream) return send(200, { choices: [{ message: { content: 'Hello.' } }] });
    response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(event('Hel'));
    gateway.finish = () => response.end(`${event('lo.')}data: [DONE]\n\n`);
  });
  return Object.assign(gateway, server);
}

function replaceOnce(code, [from, to]) {
  assert.equal(code.split(from).length, 2, `The example must have ${from} once`);
  return code.replace(from, () => to);
}

let imports = 0;

/** Imports the example anew, with only its address, the paths of its packages and `edits` changed. */
async function start(t, { token = 'expired', edits = [], ...plan } = {}) {
  const gateway = await startGateway(plan);
  t.after(() => gateway.close());
  Object.assign(process.env, { ACCESS_TOKEN: token, CLIENT_SECRET: SECRET });
  if (token === null) delete process.env.ACCESS_TOKEN;

  const paths = ['far-fetch-wasm', 'openai'].map((name) => [
    `from '${name}'`,
    `from ${JSON.stringify(import.meta.resolve(name))}`,
  ]);
  const address = ['https://gateway.example', gateway.origin];
  const code = [address, ...paths, ...edits].reduce(replaceOnce, example);
  const { openai } = await import(`data:text/javascript,${encodeURIComponent(code)}#${imports++}`);
  assert.equal(openai.baseURL, `${gateway.origin}/v1`);
  const ask = (options) => openai.chat.completions.create({ ...QUESTION, ...options });
  const sawKey = () => gateway.heads.some((head) => head.includes(openai.apiKey));
  return { gateway, ask, sawKey };
}

test('an expired token is refreshed once, and the placeholder is never sent', async (t) => {
  const { gateway, ask, sawKey } = await start(t);
  assert.equal((await ask()).choices[0].message.content, 'Hello.');
  await ask();
  assert.deepEqual(gateway.tokens, ['Bearer expired', 'Bearer fresh', 'Bearer fresh']);
  assert.equal(gateway.refreshes, 1);
  assert.equal(sawKey(), false);
});

test('calls side by side share the refresh', async (t) => {
  const { gateway, ask } = await start(t);
  await Promise.all([ask(), ask(), ask()]);
  assert.equal(gateway.refreshes, 1);
});

test('with no token at the start, it gets one and keeps it', async (t) => {
  const { gateway, ask, sawKey } = await start(t, { token: null });
  await ask();
  await ask();
  assert.deepEqual(gateway.tokens, [undefined, 'Bearer fresh', 'Bearer fresh']);
  assert.equal(sawKey(), false);
});

test("a refused refresh ends in the SDK's own error", async (t) => {
  const { gateway, ask } = await start(t, { isSessionOver: true });
  await assert.rejects(ask(), { status: 401 });
  assert.deepEqual([gateway.tokens.length, gateway.refreshes], [1, 1]);
});

test('a lasting 503 costs three requests', async (t) => {
  const { gateway, ask, sawKey } = await start(t, { isDown: true });
  await assert.rejects(ask(), { status: 503 });
  assert.deepEqual([gateway.tokens.length, gateway.refreshes], [3, 0]);
  assert.equal(sawKey(), false);
});

test('a completion is streamed as it comes, after a refresh', { timeout: 60_000 }, async (t) => {
  const { gateway, ask, sawKey } = await start(t);
  const pieces = [];
  for await (const { choices } of await ask({ stream: true })) {
    if (pieces.push(choices[0].delta.content) === 1) gateway.finish();
  }
  assert.deepEqual(pieces, ['Hel', 'lo.']);
  assert.equal(gateway.refreshes, 1);
  assert.equal(sawKey(), false);
});

test("against the first rule, the SDK's key is sent and nothing is refreshed", async (t) => {
  const { gateway, ask, sawKey } = await start(t, { edits: [['Authorization: null', '']] });
  await assert.rejects(ask(), { status: 401 });
  assert.equal(gateway.refreshes, 0);
  assert.equal(sawKey(), true);
});

test('against the second rule, a lasting 503 costs 12 requests', async (t) => {
  const edits = [['retry: false', "retry: { methods: ['POST'] }"]];
  const { gateway, ask } = await start(t, { isDown: true, edits });
  await assert.rejects(ask(), { status: 503 });
  assert.equal(gateway.tokens.length, 12);
});
