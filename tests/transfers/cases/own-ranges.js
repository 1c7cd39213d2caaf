// Downloads with `resume` and a `Range` of the caller's own, from JavaScript and from Rust. A
// buffered body must have this `status`, and be the newest version `from` one byte `to` another. So
// must a stream, in a case that `continues`, and in any other it must fail.
import { HALF_WAY, SIZE } from './sizes.js';

const START = 500_000;
const Range = `bytes=${START}-`;
const CUTS = [HALF_WAY, 2_800_000].map((at) => ({ at, ending: 'cut' }));
const CHANGE = [{ at: HALF_WAY, action: 'change-file', ending: 'cut' }];
const WHOLE = { status: 200, from: 0 };
const [OLD_DATE, DATE] = [2019, 2020].map((year) => new Date(Date.UTC(year, 0, 1)).toUTCString());

const continuing = [
  { title: 'it has no If-Range' },
  { title: 'it starts at 0', headers: { Range: 'bytes=0-' }, from: 0 },
  { title: 'If-Range has the ETag', headers: { Range, 'If-Range': '"v0"' } },
  {
    title: 'If-Range has the date',
    headers: { Range, 'If-Range': DATE },
    file: { validator: 'date' },
  },
  {
    title: 'the range has no Content-Length',
    file: { chunked: true },
    faults: [{ at: HALF_WAY, ending: 'reset' }],
  },
  { title: 'If-Range has an old ETag', headers: { Range, 'If-Range': '"old"' }, ...WHOLE },
  ...['"old"', OLD_DATE].map((old) => ({
    title: `the server ignores If-Range: ${old}`,
    headers: { Range, 'If-Range': old },
    file: { validator: 'both', ignoresIfRange: true },
    ...WHOLE,
  })),
  {
    title: 'the first answer ignores Range',
    headers: { Range: 'bytes=-1000' },
    ...WHOLE,
  },
  {
    title: 'the server caps the first range, which is all that its headers promise',
    file: { ranges: 'capped' },
    faults: [],
    to: START + 300_000,
  },
  ...[[], ['ETag'], ['ETag', 'Content-Range']].map((expose) => ({
    title: `another origin exposes [${expose}]`,
    file: { validator: 'both', expose },
    cors: true,
  })),
];

const startingAgain = [
  { title: 'the file changes', faults: CHANGE },
  {
    title: 'the file changes under If-Range',
    headers: { Range, 'If-Range': '"v0"' },
    faults: CHANGE,
    ...WHOLE,
  },
  { title: 'the file has a weak ETag', file: { validator: 'weak-etag' }, faults: CHANGE },
  { title: 'the server ignores Range', file: { ranges: 'ignored' }, ...WHOLE },
  {
    title: 'the server starts earlier than it was asked to',
    file: { ranges: 'earlier' },
    from: START - 70_000,
  },
  {
    title: 'the file changes on another origin',
    file: { expose: ['ETag'] },
    faults: CHANGE,
    cors: true,
  },
];

export const OWN_RANGES = [
  ...continuing.map((entry) => ({ ...entry, continues: true })),
  ...startingAgain,
].map(({ file, faults = CUTS, ...entry }) => ({
  headers: { Range },
  status: 206,
  from: START,
  to: SIZE,
  ...entry,
  plan: { size: SIZE, faults, file },
}));
