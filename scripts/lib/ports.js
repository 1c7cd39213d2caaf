import { once } from 'node:events';
import { createServer } from 'node:net';

/**
 * For programs that do not say which port they took when they are given 0.
 * @param {number} count
 */
export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const addresses = servers.map((server) => server.address());
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return addresses.map((address) => /** @type {import('node:net').AddressInfo} */ (address).port);
}
