import { randomUUID } from 'node:crypto';
import { json } from 'node:stream/consumers';
import { loadCases } from '../cases/load.js';
import { Exchange } from './exchange.js';
import { fileReply } from './files.js';
import { presetReply } from './presets.js';
import { receiveBody } from './receive.js';
import { sendReply } from './reply.js';
import { Script } from './script.js';

/** @import { IncomingMessage, ServerResponse } from 'node:http' */
/** @import { Reply } from './reply.js' */

/**
 * All that the server keeps for one test id.
 * @typedef {{ script: Script, log: Exchange[], token: string }} Scenario
 */

/**
 * @param {string | undefined} directory
 * @returns {(request: IncomingMessage, response: ServerResponse) => Promise<void>}
 */
export function createRouter(directory) {
  /** @type {Map<string, Scenario>} */
  const scenarios = new Map();

  /** @param {string} id */
  function scenario(id) {
    const found = scenarios.get(id) ?? { script: new Script(), log: [], token: randomUUID() };
    scenarios.set(id, found);
    return found;
  }

  /**
   * @param {Exchange} exchange
   * @param {URL} url
   * @returns {Promise<Reply | undefined>}
   */
  async function chooseReply(exchange, { pathname, searchParams }) {
    const { request } = exchange;
    const [, route = '', id = ''] = pathname.split('/');
    switch (route) {
      case 'echo':
        return { echo: true };
      case 'script':
        scenario(id).script = new Script(/** @type {Reply[]} */ (await json(request)));
        return { status: 204 };
      case 'play':
        return play(scenario(id), exchange, pathname.slice(`/play/${id}`.length));
      case 'cases':
        return { json: await loadCases(runnerOf(request, searchParams)) };
      case 'log':
        if (request.method === 'DELETE') scenarios.delete(id);
        return { json: scenarios.get(id)?.log.map(({ record }) => record) ?? [] };
      case 'release':
        return release(scenario(id), searchParams.get('index'));
      case 'token':
        scenario(id).token = randomUUID();
        return { json: request.method === 'DELETE' ? {} : { token: scenario(id).token } };
      case 'private':
        if (searchParams.has('log')) scenario(id).log.push(exchange);
        return { echo: true, bearer: scenario(id).token };
    }
    const preset = presetReply(route, searchParams);
    const logId = searchParams.get('id');
    if (preset && logId) scenario(logId).log.push(exchange);
    return preset ?? (directory ? fileReply(directory, pathname) : undefined);
  }

  return async (request, response) => {
    const url = new URL(`http://127.0.0.1${request.url}`);
    const exchange = new Exchange(request, response, url.searchParams);
    const reply = (await chooseReply(exchange, url)) ?? NOT_FOUND;
    if (reply.hold === 'upload') await exchange.hold();
    await receiveBody(request, exchange.record, reply.readPause);
    await sendReply(reply, exchange);
  };
}

/** @type {Reply} */
const NOT_FOUND = { status: 404, json: { error: 'no such route' } };

/**
 * @param {IncomingMessage} request
 * @param {URLSearchParams} query
 */
function runnerOf({ headers }, query) {
  return {
    origin: `http://${headers.host}`,
    otherOrigin: `${query.get('otherOrigin')}`,
    isCrossOrigin: 'origin' in headers,
  };
}

/**
 * @param {Scenario} scenario
 * @param {Exchange} exchange
 * @param {string} path
 */
function play({ script, log }, exchange, path) {
  log.push(exchange);
  exchange.record.inFlight = log.filter(({ isInFlight }) => isInFlight).length;
  return script.next(path);
}

/**
 * @param {Scenario} scenario
 * @param {string | null} index
 */
function release({ log }, index) {
  for (const exchange of index === null ? log : [log[Number(index)]]) exchange?.release();
  return { status: 204 };
}
