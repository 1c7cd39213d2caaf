// The tus server, in a process of its own so that it shares no thread with a client.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { FileStore } from '@tus/file-store';
import { Server } from '@tus/server';

const [directory] = process.argv.slice(2);
const tus = new Server({ path: '/tus', datastore: new FileStore({ directory }) });
const server = createServer((request, response) => {
  if (request.url?.startsWith('/tus')) void tus.handle(request, response);
  else response.setHeader('Content-Type', 'text/html').end('<input type="file" />');
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
process.send?.(`http://127.0.0.1:${port}`);
process.on('disconnect', () => process.exit());
