// The routes that the examples use besides the playground's.
import { setTimeout as sleep } from 'node:timers/promises';
import { readJSONObject, sendJSON } from '../../www/server/http.js';
import { describeRequest, receiveBody } from '../server/receive.js';

export const content =
  (type, body) =>
  ({ response }) =>
    response.setHeader('Content-Type', type).end(body);

async function echo({ request, response, url }) {
  const received = describeRequest(request, url.searchParams);
  await receiveBody(request, received);
  sendJSON(response, { ...received, query: decodeURIComponent(url.search.slice(1)) });
}

async function chat({ request, response }) {
  const { prompt } = await readJSONObject(request);
  response.setHeader('Content-Type', 'text/event-stream');
  for (const word of prompt.split(' ')) response.write(`data: ${word}\n\n`);
  response.end();
}

export function exampleRoutes() {
  let count = 0;
  let open = 0;
  return {
    'GET /api/echo': echo,
    'POST /api/echo': echo,
    'DELETE /api/echo': echo,
    'POST /api/chat': chat,
    'GET /api/never'() {},
    async 'GET /api/count'({ response }) {
      const answer = { count: ++count, open: ++open };
      await sleep(50);
      open--;
      sendJSON(response, answer);
    },
    'GET /api/hello.txt': content('text/plain', 'Hello'),
    'GET /api/people.xml': content(
      'application/xml',
      '<people><person>Ada Lovelace</person></people>',
    ),
    'GET /api/numbers.ndjson': content('application/x-ndjson', '{"n":1}\n{"n":2}\n{"n":3}\n'),
  };
}
