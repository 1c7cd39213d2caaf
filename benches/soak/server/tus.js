// The tus project's own server, behind a link that breaks where an upload's address says.
import { buffer } from 'node:stream/consumers';
import { Server } from '@tus/server';
import { MALFORMED } from '../../../tests/server/reply.js';
import { HashingStore } from '../../../www/server/hashing-store.js';

/** @param {string | URL} url */
const uploadIdOf = (url) => new URL(url).pathname.split('/')[2];

/**
 * An upload's address keeps the query of its creation. With `cutAt`, the piece that reaches that
 * byte is stored up to there, and its connection has that `ending`. A GET gives the receipt.
 * @returns {import('./index.js').Handler}
 */
export function createTus() {
  const store = new HashingStore(Infinity);
  const tus = new Server({
    path: '/tus',
    datastore: store,
    generateUrl: ({ url }, { id }) => `/tus/${id}${new URL(url).search}`,
    getFileIdFromRequest: ({ url }) => uploadIdOf(url),
  });

  return async (request, response, url) => {
    const { method, socket } = request;
    if (method === 'GET') {
      return response.end(JSON.stringify(store.receipt(uploadIdOf(url)) ?? null));
    }

    // Read first, so that an aborted request holds no lock, which only a timer would take from it.
    const piece = await buffer(request);
    const headers = new Headers(/** @type {Record<string, string>} */ (request.headers));
    const untilCut = Number(url.searchParams.get('cutAt')) - Number(headers.get('Upload-Offset'));
    const isCut = untilCut > 0 && untilCut <= piece.length;
    const arrived = isCut ? piece.subarray(0, untilCut) : piece;
    headers.set('Content-Length', String(arrived.length));
    const body = method === 'PATCH' ? new Uint8Array(arrived) : null;
    const answer = await tus.handleWeb(new Request(url, { method, headers, body }));

    if (!isCut) {
      const text = await answer.text();
      return response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(text);
    }
    // A browser may resend unseen after a reset, but never after a malformed head.
    const isReset = url.searchParams.get('ending') === 'reset';
    return isReset ? socket.resetAndDestroy() : socket.end(MALFORMED);
  };
}
