// Downloads that break off, from JavaScript and from Rust. One that `continues` must not start
// again. In any other, a buffered body must be the whole of the newest version, and a stream must
// fail after nothing but bytes of the first. A case with `cors` is for browsers alone, or if
// that is `false` for all but them.
import { HALF_WAY, SIZE } from './sizes.js';

const CUT = [{ at: HALF_WAY, ending: 'cut' }];
// Firefox takes a gzipped body for whole if its connection closes in good order, so no page can tell.
const RESET = [{ at: HALF_WAY, ending: 'reset' }];
const CHANGE = [{ at: HALF_WAY, action: 'change-file', ending: 'cut' }];

/** The first attempt is sent on to one address, and the second to another. */
const redirects = (...targets) =>
  targets.map((Location, skip) => ({
    method: 'GET',
    skip,
    times: 1,
    reply: { status: 302, headers: { Location } },
  }));

const continuing = [
  { title: 'the link is cut at seeded places', plan: { cuts: { count: 9, seed: 4 } } },
  { title: 'the link is reset', plan: { faults: RESET } },
  { title: 'only the last byte is missing', plan: { faults: [{ at: SIZE - 1, ending: 'cut' }] } },
  {
    title: 'the link stalls',
    plan: { faults: [{ at: HALF_WAY, ending: 'stall' }] },
    idleTimeout: 1000,
  },
  { title: 'the file has only a date', plan: { faults: CUT, file: { validator: 'date' } } },
  {
    title: 'the file has no Content-Length',
    plan: { faults: RESET, file: { chunked: true } },
  },
  {
    title: 'the file may be cached',
    plan: { cuts: { count: 3, seed: 5 }, file: { headers: { 'Cache-Control': 'max-age=600' } } },
  },
  { title: 'the server caps each range', plan: { faults: CUT, file: { ranges: 'capped' } } },
  {
    title: 'a redirect signs the address anew',
    plan: { faults: CUT, rules: redirects('file?signature=1', 'file?signature=2') },
  },
  ...['X-Amz-Date=$&X-Amz-Signature=$', 'se=$&sig=$', 'Expires=$&x-goog-signature=$'].map(
    (query) => ({
      title: `a redirect signs the address anew, as ${query}`,
      plan: {
        faults: CUT,
        rules: redirects(...[1, 2].map((n) => `file?id=7&${query.replaceAll('$', n)}`)),
      },
    }),
  ),
  {
    title: 'the server would gzip the file if it were asked to',
    plan: { faults: CUT, file: { gzip: 'asked' } },
    cors: false,
  },
  {
    title: 'the server restarts',
    plan: { faults: [{ at: HALF_WAY, action: 'restart', ending: 'cut' }] },
  },
  {
    title: 'the token expires half way',
    plan: { guarded: true, faults: [{ at: HALF_WAY, action: 'expire-token', ending: 'cut' }] },
  },
  ...[['ETag'], ['ETag', 'Accept-Ranges', 'Content-Range', 'Content-Encoding']].map((expose) => ({
    title: `a bucket on another origin exposes ${expose.join(', ')}`,
    plan: { cuts: { count: 3, seed: 6 }, file: { validator: 'both', expose } },
    cors: true,
  })),
];

const acrossOrigins = (title, faults, file) => ({
  title: `on another origin, ${title}`,
  plan: { faults, file: { expose: ['ETag'], ...file } },
  cors: true,
});

const startingAgain = [
  ...['etag', 'date', 'weak-etag', 'same-second', 'none'].map((validator) => ({
    title: `the file changes, with the validator ${validator}`,
    plan: { faults: CHANGE, file: { validator } },
  })),
  { title: 'the file shrinks to less than was read', plan: { faults: CHANGE, changedSize: 1000 } },
  { title: 'the file grows', plan: { faults: CHANGE, changedSize: SIZE + 5000 } },
  {
    title: 'the file changes and the server ignores Range',
    plan: { faults: CHANGE, file: { ranges: 'ignored' } },
  },
  { title: 'the server ignores Range', plan: { faults: CUT, file: { ranges: 'ignored' } } },
  ...['earlier', 'later'].map((ranges) => ({
    title: `the server answers another range: ${ranges}`,
    plan: { faults: CUT, file: { ranges } },
  })),
  ...['file-$', 'file?id=$', 'file?token=$', 'file?id=$&sig=$'].map((address) => ({
    title: `a redirect leads to another ${address} with the same ETag`,
    plan: {
      faults: CHANGE,
      rules: redirects(...[1, 2].map((n) => address.replaceAll('$', n))),
      file: { headers: { ETag: '"1"' } },
    },
  })),
  ...['always', 'whole', 'ranges'].map((gzip) => ({
    title: `the file is gzipped: ${gzip}`,
    plan: { faults: RESET, file: { gzip } },
  })),
  acrossOrigins('the file changes', CHANGE),
  acrossOrigins('the file changes and its ETag is hidden', CHANGE, { expose: [] }),
  acrossOrigins('the file changes within its second', CHANGE, { validator: 'same-second' }),
  acrossOrigins('the file is too new for its date to prove anything', CUT, {
    validator: 'just-now',
  }),
  ...['later', 'from-zero'].map((ranges) =>
    acrossOrigins(`a hidden Content-Range is wrong: ${ranges}`, CUT, { ranges }),
  ),
  ...['always', 'whole', 'ranges'].map((gzip) =>
    acrossOrigins(`a hidden Content-Encoding is gzip: ${gzip}`, RESET, { gzip }),
  ),
];

export const DOWNLOADS = [
  ...continuing.map((entry) => ({ ...entry, continues: true })),
  ...startingAgain,
].map((entry) => ({ ...entry, plan: { size: SIZE, ...entry.plan } }));
