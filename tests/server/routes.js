import { randomUUID } from 'node:crypto';
import { json } from 'node:stream/consumers';
import { Exchange } from './exchange.js';
import { fileReply } from './files.js';
import { presetReply } from './presets.js';
import { receiveBody } from './receive.js';
import { sendReply } from './reply.js';

/** @import { IncomingMessage, ServerResponse } from 'node:http' */
/** @import { Reply } from './reply.js' */

/**
 * All that the server keeps for one test id.
 * @typedef {{ replies: Reply[], played: number, log: Exchange[], token: string }} Scenario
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
    const found = scenarios.get(id) ?? { replies: [], played: 0, log: [], token: randomUUID() };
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
        return setScript(scenario(id), await json(request));
      case 'play':
        scenario(id).log.push(exchange);
        return nextReply(scenario(id));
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
 * @param {Scenario} scenario
 * @param {unknown} replies
 */
function setScript(scenario, replies) {
  if (!Array.isArray(replies)) throw new TypeError('a script is a JSON array of replies');
  Object.assign(scenario, { replies, played: 0 });
  return { status: 204 };
}

/** @param {Scenario} scenario */
function nextReply(scenario) {
  const { replies } = scenario;
  return replies[Math.min(scenario.played++, replies.length - 1)] ?? { echo: true };
}

/**
 * @param {Scenario} scenario
 * @param {string | null} index
 */
function release({ log }, index) {
  for (const exchange of index === null ? log : [log[Number(index)]]) exchange?.release();
  return { status: 204 };
}
