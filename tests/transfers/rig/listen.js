import { createServer } from 'node:http';
import { listenOnLoopback } from '../../server/listen.js';
import { MALFORMED } from '../../server/reply.js';

/** A loopback server that never gives up on a client, so that every timeout is the client's own. */
export const listen = (handle) =>
  listenOnLoopback(createServer({ keepAliveTimeout: 0, requestTimeout: 0 }, handle));

/** Ends a request with a head that no client can read. A browser would resend after a mere reset. */
export const breakOff = ({ socket }) => socket.end(MALFORMED);
