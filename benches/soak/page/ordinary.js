// The ordinary kinds of call. Each throws unless its call ends with its own answer.
import { check } from '../../page/fixtures.js';
import { fails, succeeds } from './context.js';
import { sleep } from './probes.js';

/** @import { Middleware, RequestOptions } from 'far-fetch-wasm' */
/** @import { Scenario } from './context.js' */

/** @type {Scenario} */
export async function get(context) {
  const { id, client, url } = context;
  const response = await succeeds(context, client.get(url('reply', { json: { id } })));
  check('responseJSON', response.responseJSON.id, id);
  if (id % 2) check('json()', (await response.json()).id, id);
}

/** @type {Scenario} */
export async function post(context) {
  const { id, client, url, random } = context;
  const data = { id, text: 'é'.repeat(random(2000)) };
  const call = client.post(url('echo'), { data, headers: { 'X-Call': id } });
  const { body, headers } = (await succeeds(context, call)).responseJSON;
  check('the echo', headers['x-call'] + body, id + JSON.stringify(data));
}

/** @type {Scenario} */
export async function queued(context) {
  const { id, client, url } = context;
  const call = client.get(url('reply', { type: 'text/html', body: id }), { concurrency: 8 });
  const [text] = await Promise.all([call.text(), succeeds(context, call)]);
  check('text()', text, String(id));
}

/** @type {Scenario} */
export async function status(context) {
  const { id, client, url, random } = context;
  const status = [400, 403, 404, 422, 500, 503][random(6)];
  const error = await fails(context, 'status', client.get(url('reply', { status, json: { id } })));
  check('the error', `${error.status} ${error.response.responseJSON.id}`, `${status} ${id}`);
}

/** @type {Scenario} */
export async function reset(context) {
  const { client, url, random } = context;
  await fails(context, 'network', client.get(url(random(2) ? 'reset' : 'malformed')));
}

/** @type {Scenario} */
export async function truncated(context) {
  await fails(context, 'network', context.client.get(context.slowURL('truncate')));
}

/** @type {Scenario} */
export async function stall(context) {
  const { client, slowURL, random } = context;
  const options = { [random(2) ? 'timeout' : 'totalTimeout']: 1 + random(200) };
  await fails(context, 'timeout', client.get(slowURL(random(2) ? 'stall' : 'stall-body'), options));
}

/** @type {Scenario} */
export async function badBody(context) {
  const { id, client, url, random } = context;
  const target = url('reply', { type: 'application/json', body: `{"id":${id}` });
  if (random(2)) await fails(context, 'decode', client.get(target));
  else await fails(context, 'limit', client.get(target, { maxResponseSize: 4 }));
}

/**
 * The abort races the answer, so either may win.
 * @type {Scenario}
 */
export async function abort({ id, client, slowURL, random, outcome }) {
  const controller = new AbortController();
  const bySignal = random(2) === 0;
  const reason = new Error(`abort ${id}`);
  /** @type {() => void} */
  const stop = () => (bySignal ? controller : call).abort(reason);
  const moment = ['at once', 'microtask', 'body', 'timer', 'timer', 'timer'][random(6)];
  const call = client.get(slowURL('reply', { json: { id }, delay: random(10), chunkSize: 6 }), {
    ...(bySignal && { signal: controller.signal }),
    ...(moment === 'body' && { onDownloadProgress: stop }),
    ...(random(3) === 0 && { concurrency: 8 }),
  });
  const ending = outcome(call);
  if (moment === 'timer') await sleep(random(2 ** random(11)));
  if (moment === 'microtask') for (let hops = random(8); hops >= 0; hops--) await undefined;
  if (moment !== 'body') stop();

  const result = await ending;
  if (moment === 'at once') check('an immediate abort', result.ok, false);
  if (result.ok) check('the answer', result.response.responseJSON.id, id);
  else check(`the reason of kind ${result.kind}`, result.error, reason);
}

/** @type {Scenario} */
export async function retry(context) {
  const { id, client, url, random } = context;
  const failures = 1 + random(3);
  const failure = random(2) ? url('reply', { status: 503, json: { id } }) : url('malformed');
  let attempts = 0;
  /** @type {Middleware} */
  const failAtFirst = (request, next) =>
    next(++attempts > failures ? request : { ...request, url: failure });
  const retry = { retries: 2, delay: random(20) };
  const call = client.put(url('echo'), { data: { id }, retry, middleware: [failAtFirst] });
  if (failures > retry.retries) {
    await fails(context, failure.includes('malformed') ? 'network' : 'status', call);
  } else {
    check('the replay', (await succeeds(context, call)).responseJSON.body, `{"id":${id}}`);
  }
  check('the attempts', attempts, Math.min(failures, retry.retries) + 1);
}

/** @type {Scenario} */
export async function middleware({ id, client, url }) {
  /** @type {Middleware} */
  const rewrite = async (request, next) => {
    request.headers.set('X-Call', String(id));
    const { headers } = await (await next(request)).json();
    return Response.json({ seen: headers['x-call'] });
  };
  // Not in the ledger, which knows a response by its URL.
  const options = { middleware: [rewrite], globalAfterSend: false };
  check('the rewrite', await client.get(url('echo'), options).text(), `{"seen":"${id}"}`);
}

/** @type {Scenario} */
export async function refresh(context) {
  const { id, client, url, random } = context;
  const isRefused = random(4) === 0;
  let token = 'expired';
  let refreshes = 0;
  /** @type {RequestOptions['auth']} */
  const auth = {
    bearer: () => token,
    async refresh({ client }) {
      refreshes++;
      const target = url('reply', { status: isRefused ? 403 : 200, body: `token-${id}` });
      token = await client.get(target, { globalAfterSend: false, errorMsg: '' }).text();
    },
  };
  const target = url('reply', { bearer: `token-${id}`, json: { id } });
  if (isRefused) {
    const error = await fails(context, 'status', client.get(target, { auth }));
    check('the status', error.status, 401);
  } else {
    const calls = [1, 2].map(() => succeeds(context, client.get(target, { auth })));
    for (const { responseJSON } of await Promise.all(calls)) check('the id', responseJSON.id, id);
  }
  check('the refreshes', refreshes, 1);
}

/** @type {Scenario} */
export async function dedupe(context) {
  const { id, client, url } = context;
  const target = url('reply', { json: { id } });
  let sent = 0;
  /** @type {RequestOptions} */
  const options = { dedupe: true, log: () => sent++ };
  const [leaver, ...stayers] = [1, 2, 3].map(() => client.get(target, options));
  const answers = Promise.all(stayers.map((call) => succeeds(context, call)));
  const left = fails(context, 'abort', leaver);
  leaver.abort();
  const [[first, second]] = await Promise.all([answers, left]);
  check('the ids', `${first.responseJSON.id} ${second.responseJSON.id}`, `${id} ${id}`);
  check('sharing one value', first.responseJSON === second.responseJSON, false);
  check('the requests', sent, 1);
}

/** @type {Scenario} */
export async function stream({ id, client, url, random }) {
  const wanted = 1 + random(20);
  const leavesEarly = random(2) === 0;
  const fields = {
    repeat: wanted,
    chunkSize: 20 + random(200),
    ...(leavesEarly && { hold: 'end' }),
  };
  const options = { reconnect: false, globalAfterSend: false };
  /** @type {AsyncIterable<any>} */
  const items = random(2)
    ? client.events(url('sse', { ...fields, body: `data: ${id} {n}\n\n` }), options)
    : client.ndjson(url('ndjson', { ...fields, body: `{"data":"${id} {n}"}\n` }), options);
  let count = 0;
  for await (const { data } of items) {
    check('an item', data, `${id} ${count++}`);
    if (leavesEarly && count === wanted) break;
  }
  check('the items', count, wanted);
}
