// Carries one request to the store and its answer back, with the site's faults.
import { once } from 'node:events';
import { request as send } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { corsHeaders } from './bucket-cors.js';
import { breakOff } from './listen.js';

const XML = { 'Content-Type': 'application/xml' };

/** More than FarFetch reads of an answer. */
const HUGE = 20e6;

function describe({ method, url, headers }) {
  const query = new URLSearchParams(url.split('?')[1]);
  const operations = query.has('uploadId')
    ? {
        PUT: 'UploadPart',
        GET: 'ListParts',
        POST: 'CompleteMultipartUpload',
        DELETE: 'AbortMultipartUpload',
      }
    : {
        PUT: 'PutObject',
        HEAD: 'HeadObject',
        POST: query.has('uploads') ? 'CreateMultipartUpload' : 'PutObject',
      };
  const partNumber = Number(query.get('partNumber')) || undefined;
  return {
    operation: operations[method],
    partNumber,
    method,
    url,
    headers,
    status: null,
    bytes: 0,
  };
}

export async function relayToBucket(request, response, site) {
  const cors = corsHeaders(request, site);
  if (request.method === 'OPTIONS') return response.writeHead(cors ? 200 : 403, cors).end();
  const entry = describe(request);
  site.requests.push(entry);
  if (site.isUnplugged) return request.socket.resetAndDestroy();
  site.track(response);
  const rule = site.takeRule(entry, false);
  if (rule.action) await site.act(rule.action);

  if (['cut', 'stall'].includes(rule.fault)) return breakHalfWay(request, entry, rule.fault);
  const answer = rule.reply
    ? await refuse(request, rule.reply)
    : await askStore(request, entry, rule.fault, site);
  if (rule.fault === 'lose-silently') return;
  if (rule.fault === 'lose') return breakOff(request);
  if (rule.fault === 'lose-by-reset') return request.socket.resetAndDestroy();
  let { body } = answer;
  if (rule.fault === 'truncate') body = body.subarray(0, -10);
  if (rule.fault === 'inflate') body = Buffer.concat([body, Buffer.alloc(HUGE, ' ')]);
  if (rule.fault === 'omit-sizes') body = Buffer.from(`${body}`.replace(/<Size>\d+<\/Size>/g, ''));
  const length = request.method === 'HEAD' ? answer.headers['content-length'] : body.length;
  const isKept = ([name]) =>
    !/^(access-control-|content-length|transfer-encoding|connection)/.test(name) &&
    !(name === 'etag' && site.plan.dropsETag) &&
    !(name.startsWith('x-amz-checksum') && site.plan.dropsETag);
  const headers = Object.fromEntries(Object.entries(answer.headers).filter(isKept));
  entry.status = answer.status;
  response.writeHead(answer.status, { ...headers, ...cors, 'Content-Length': length ?? 0 });
  response.end(body);
}

/** An answer in place of the store's. Like S3's, its error repeats the request. */
async function refuse(request, { status, code, body, type, headers }) {
  await buffer(request);
  const message = `<Message>${request.url.replaceAll('&', '&amp;')}</Message>`;
  const error = `<?xml version="1.0"?>\n \n <Error><Code>${code}</Code>${message}</Error>`;
  return {
    status,
    headers: { ...(type ? { 'Content-Type': type } : XML), ...headers },
    body: Buffer.from(body ?? error),
  };
}

/** Takes half of the body, and no answer will come. */
async function breakHalfWay(request, entry, fault) {
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    entry.bytes += chunk.length;
    if (entry.bytes >= request.headers['content-length'] / 2) break;
  }
  if (fault === 'cut') request.socket.resetAndDestroy();
  // Or it would not be seen when the client leaves.
  else request.resume();
}

async function askStore(request, entry, fault, { store, pace }) {
  const headers = {
    // The signature covers `Host`, which goes on as it is.
    ...request.headers,
    // Else a refusal could be lost when the store hangs up on the body.
    expect: '100-continue',
    // A fault must meet the XML itself.
    ...(fault && { 'accept-encoding': 'identity' }),
  };
  const { method, url: path } = request;
  const upstream = send(store.origin, { method, path, headers, agent: false });
  upstream.on('error', () => {});
  try {
    const answered = once(upstream, 'response');
    await Promise.race([answered, once(upstream, 'continue')]);
    const flipAt = placeToFlip(headers);
    for await (const chunk of request) {
      if (fault === 'flip' && flipAt - entry.bytes in chunk) chunk[flipAt - entry.bytes] ^= 1;
      entry.bytes += chunk.length;
      if (!upstream.res) await new Promise((resolve) => upstream.write(chunk, resolve));
      if (pace) await pace(chunk.length);
    }
    const [answer] = await answered;
    return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
  } finally {
    upstream.destroy();
  }
}

/** The same byte of the file each time, though the length of Firefox's boundary varies. */
function placeToFlip({ 'content-length': length, 'content-type': type = '' }) {
  const boundary = type.split('boundary=')[1];
  return boundary ? length - boundary.length - 100 : Math.floor(length / 2);
}
