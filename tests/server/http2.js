// A server for request bodies that are streams, which Chromium sends only over HTTP/2.
import { once } from 'node:events';
import { createSecureServer } from 'node:http2';
import { generate } from 'selfsigned';
import { allowCrossOrigin, isPreflight } from './cors.js';

/** Answers every request with its `method` and `body`. Nothing trusts its certificate. */
export async function startHttp2Server() {
  const { cert, private: key } = await generate([{ name: 'commonName', value: '127.0.0.1' }], {
    keyType: 'ec',
    algorithm: 'sha256',
  });
  const server = createSecureServer({ cert, key }, (request, response) => {
    allowCrossOrigin(request, response);
    if (isPreflight(request)) return void response.writeHead(204).end();
    let body = '';
    request.setEncoding('utf8').on('data', (text) => (body += text));
    request.on('end', () => {
      if (request.aborted) return;
      response.writeHead(200, { 'Content-Type': 'application/json' });
      response.end(JSON.stringify({ method: request.method, body }));
    });
  });
  /** @type {import('node:http2').Http2Session[]} */
  const sessions = [];
  server.on('session', (session) => sessions.push(session));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `https://127.0.0.1:${/** @type {any} */ (server.address()).port}`,
    close() {
      server.close();
      sessions.forEach((session) => session.destroy());
    },
  };
}
