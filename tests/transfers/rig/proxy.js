// Carries one request to a site's server and its answer back, with the site's faults.
import { once } from 'node:events';
import { request as send } from 'node:http';
import { finished } from 'node:stream/promises';
import { createPace } from '../../../www/server/pace.js';

/** How many bytes a client may keep to itself while it waits for more. */
const HELD_BACK = 65_536;

/** How far the link may run ahead of a reader that it waits for. */
const WINDOW = 32e6;

export async function relay(request, response, site) {
  const { method, url, headers, socket } = request;
  const entry = { method, url, headers, status: null, bytes: 0 };
  site.requests.push(entry);
  site.track(socket, response);
  if (site.isUnplugged) return socket.resetAndDestroy();

  const rule = site.takeRule(request) ?? {};
  const reply = rule.reply ?? (await site.replyWhileDown());
  if (reply) {
    for await (const chunk of request) entry.bytes += chunk.length;
    entry.status = reply.status;
    return response.writeHead(reply.status, reply.headers).end(reply.body);
  }

  const upstream = send({ ...site.upstream, method, path: url, headers });
  // Both directions end by the checks below, or when the client is cut off.
  upstream.on('error', () => {});
  response.on('close', () => response.writableFinished || upstream.destroy());
  const link = { site, entry, socket };
  carryUpload(request, upstream, link).catch(() => {});

  const [answer] = await once(upstream, 'response');
  if (link.isBroken) return;
  if (rule.lose === 'silently') return;
  if (rule.lose) return socket.resetAndDestroy();
  entry.status = answer.statusCode;
  const changed = Object.entries({ ...answer.headers, ...rule.headers });
  response.writeHead(answer.statusCode, Object.fromEntries(changed.filter(([, value]) => value)));
  await carryDownload(answer, response, link);
}

async function carryUpload(request, upstream, link) {
  const start = Number(request.headers['upload-offset'] ?? 0);
  const { ending } = (await carry(request, upstream, start, link)) ?? {};
  if (!ending) return upstream.end();
  link.isBroken = true;
  if (ending === 'stall') return;
  // The server gets what has crossed the link before the client learns of the cut.
  upstream.socket.end();
  await finished(upstream.socket).catch(() => {});
  link.socket.resetAndDestroy();
}

async function carryDownload(answer, response, link) {
  const isFile = link.entry.url.includes('/file') && answer.statusCode < 300;
  if (!isFile) return answer.pipe(response);
  const start = Number(/\d+/.exec(answer.headers['content-range'] ?? '0'));
  response.flushHeaders();
  link.site.readUpTo = Math.max(0, start - WINDOW / 2);
  const { ending, at } = (await carry(answer, response, start, link)) ?? {};
  if (!ending) return response.end();
  if (ending === 'stall') return;
  await link.site.letReaderReach(answer.headers['content-encoding'] ? 1 : at - HELD_BACK);
  if (ending === 'cut') link.socket.end();
  else link.socket.resetAndDestroy();
}

/**
 * Copies a body that begins at `position` of the file, and sets off the faults that it passes.
 * @returns The fault that ends the connection, if one does.
 */
async function carry(source, sink, position, { site, entry }) {
  const pace = site.bytesPerSecond && createPace(site.bytesPerSecond);
  const write = async (bytes) => {
    await new Promise((resolve) => sink.write(bytes, resolve));
    position += bytes.length;
    if (pace) await pace(bytes.length);
    if (entry.method === 'GET') await site.letReaderReach(position - WINDOW);
  };
  for await (let chunk of source.iterator({ destroyOnReturn: false })) {
    entry.bytes += chunk.length;
    const end = position + chunk.length;
    for (
      let fault = site.takeFault(position, end);
      fault;
      fault = site.takeFault(fault.at + 1, end)
    ) {
      const before = fault.at - position;
      await write(chunk.subarray(0, before));
      chunk = chunk.subarray(before);
      if (fault.flip) chunk[0] ^= 1;
      if (fault.action) await site.act(fault.action);
      if (fault.ending) return fault;
    }
    await write(chunk);
  }
}

/** Passes a request on as it is. */
export function passOn(request, response, origin) {
  const { method, url, headers } = request;
  const upstream = send(origin + url, { method, headers }, (answer) => {
    response.writeHead(answer.statusCode, answer.headers).flushHeaders();
    answer.on('error', () => response.destroy()).pipe(response);
  });
  upstream.on('error', () => response.destroy());
  response.on('close', () => response.writableFinished || upstream.destroy());
  request.pipe(upstream);
}
