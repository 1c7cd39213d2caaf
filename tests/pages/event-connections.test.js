import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import { describeInBrowsers } from './site.js';

// Allows other origins, but answers no preflight, as many servers that were written for EventSource.
const server = createServer((request, response) => {
  if (request.method === 'OPTIONS') return response.writeHead(405).end();
  response.writeHead(200, {
    'Access-Control-Allow-Origin': '*',
    'Content-Type': 'text/event-stream',
  });
  response.end('retry: 1\nid: 1\ndata: a\n\n');
}).listen(0, '127.0.0.1');
await once(server, 'listening');
after(() => server.close());
const url = `http://127.0.0.1:${server.address().port}/`;

describeInBrowsers('events() from another origin that answers no preflight', (openTab) => {
  test('shows the app that Last-Event-ID cannot be sent', async () => {
    const seen = await (
      await openTab()
    ).evaluate(async (url) => {
      const seen = [];
      function onReconnectError({ attempt, kind, error }) {
        seen.push(`${kind} ${attempt}`);
        if (attempt === 2) throw error;
      }
      try {
        for await (const { data } of new FarFetch().events(url, { onReconnectError }))
          seen.push(data);
      } catch (error) {
        seen.push(error.name);
      }
      return seen;
    }, url);
    assert.deepEqual(seen, ['a', 'network 1', 'network 2', 'TypeError']);
  });

  test('connects again when middleware moves the id to the query', async () => {
    const seen = await (
      await openTab()
    ).evaluate(async (url) => {
      const urls = [];
      function idInQuery(request, next) {
        const id = request.headers.get('Last-Event-ID');
        request.headers.delete('Last-Event-ID');
        urls.push(id ? `${request.url}?after=${id}` : request.url);
        return next({ ...request, url: urls.at(-1) });
      }
      const events = new FarFetch().events(url, { middleware: [idInQuery] });
      await events.next();
      await events.next();
      await events.return();
      return urls.slice(0, 2);
    }, url);
    assert.deepEqual(seen, [url, `${url}?after=1`]);
  });
});
