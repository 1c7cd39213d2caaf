// Serves one file, with the ranges of RFC 9110 or with one of the ways to get them wrong.
import { finished, pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';

const LONG_AGO = Date.UTC(2020, 0, 1);
const httpDate = (time) => new Date(time).toUTCString();

/** The headers that tell one version of the file from the next. */
const VALIDATORS = {
  etag: (version) => ({ ETag: `"v${version}"` }),
  date: (version) => ({ 'Last-Modified': httpDate(LONG_AGO + version * 1000) }),
  both: (version) => ({ ...VALIDATORS.etag(version), ...VALIDATORS.date(version) }),
  // These stay the same when the file changes, as HTTP lets them.
  'weak-etag': () => ({ ETag: 'W/"v"' }),
  'same-second': () => ({ 'Last-Modified': httpDate(LONG_AGO), Date: httpDate(LONG_AGO) }),
  'just-now': (_, openedAt) => ({ 'Last-Modified': httpDate(openedAt) }),
  none: () => ({}),
};

/** What is sent, as a start and an end, when the bytes from `start` on are asked for. */
const RANGES = {
  exact: (start, size) => [start, size],
  ignored: () => undefined,
  earlier: (start, size) => [Math.max(0, start - 70_000), size],
  later: (start, size) => [Math.min(start + 1000, size - 1), size],
  'from-zero': (start, size) => [0, size - start],
  capped: (start, size) => [start, Math.min(start + 300_000, size)],
};

/**
 * `gzip` is `always`, as for a file stored that way, or only for the `whole`, for `ranges` or if `asked`.
 * If it is `signed`, the address must end in `signature=` and the site's current token.
 */
export async function serveFile(request, response, state, options = {}) {
  const { content, version, openedAt, isAllowed, token } = state;
  const { validator = 'etag', ranges = 'exact', gzip, chunked, expose = [], headers } = options;
  const { signed, ignoresIfRange } = options;
  response.setHeader('Access-Control-Allow-Origin', '*');
  // No preflight is answered, as by a bucket whose rules allow no request headers.
  if (request.method === 'OPTIONS') return response.writeHead(403).end();
  if (!isAllowed(request.headers.authorization)) return response.writeHead(401).end();
  if (signed && !request.url.endsWith(`signature=${token}`)) return response.writeHead(403).end();

  await finished(request.resume()).catch(() => {});
  const validators = VALIDATORS[validator](version, openedAt);
  const ifRange = ignoresIfRange ? undefined : request.headers['if-range'];
  const isCurrent = !ifRange || Object.values(validators).includes(ifRange);
  const asked = isCurrent ? /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '') : null;
  const isGzipped =
    gzip === 'always' ||
    gzip === (asked ? 'ranges' : 'whole') ||
    (gzip === 'asked' && /gzip/.test(request.headers['accept-encoding']));
  const file = isGzipped ? gzipped(content) : content;
  if (asked && ranges !== 'ignored' && Number(asked[1]) >= file.size) {
    return response.writeHead(416, { 'Content-Range': `bytes */${file.size}` }).end();
  }
  const range =
    asked && RANGES[ranges](Number(asked[1]), asked[2] ? Number(asked[2]) + 1 : file.size);
  const [start, end] = range ?? [0, file.size];
  response.writeHead(range ? 206 : 200, {
    'Content-Type': 'application/octet-stream',
    'Cache-Control': 'no-store',
    'Accept-Ranges': 'bytes',
    'Access-Control-Expose-Headers': expose.join(', '),
    ...validators,
    ...(isGzipped && { 'Content-Encoding': 'gzip' }),
    ...(!chunked && { 'Content-Length': end - start }),
    ...(range && { 'Content-Range': `bytes ${start}-${end - 1}/${file.size}` }),
    ...headers,
  });
  // A client that leaves is no failure.
  await pipeline(file.chunks(start, end), response).catch(() => {});
}

function gzipped(content) {
  const bytes = gzipSync(Buffer.concat([...content.chunks()]), { level: 1 });
  return { size: bytes.length, chunks: (start, end) => [bytes.subarray(start, end)] };
}
