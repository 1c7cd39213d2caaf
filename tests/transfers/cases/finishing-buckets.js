// Uploads to a bucket that must arrive intact. README.md says what a case can hold.
import { COMPLETE, CREATE, HEAD, LIST, PART, partsOf, PUT, SIZE, UPLOAD } from './bucket-sizes.js';

const SILENCE = 1000;

const WHOLE = { [CREATE]: 1, [UPLOAD]: 3, [COMPLETE]: 1 };
const BACK_END = [CREATE, LIST, COMPLETE];

// SeaweedFS answers a second completion as it did the first, and lists an upload that is gone as empty.
const COMPLETED_TWICE = { asks: { ...WHOLE, [COMPLETE]: 2 } };
const FOUND_GONE_LATE = {
  parallel: 1,
  asks: { [LIST]: 1, ...WHOLE, [UPLOAD]: 4 },
  startsOver: true,
};

/** The plan of an upload that comes to `operation`. */
function reaching(operation, ...rules) {
  const plans = {
    [PUT]: { size: 100_000 },
    [LIST]: { size: SIZE, stored: partsOf([1]) },
    [HEAD]: { size: SIZE, writesOnce: true, rules: [{ operation: COMPLETE, fault: 'lose' }] },
  };
  const plan = plans[operation] ?? { size: SIZE };
  return {
    ...plan,
    rules: [...(plan.rules ?? []), ...rules.map((rule) => ({ operation, ...rule }))],
  };
}

const OPERATIONS = [PUT, CREATE, UPLOAD, LIST, COMPLETE, HEAD];

const SIZES = [
  { title: 'the file is empty', plan: { size: 0 }, asks: { [PUT]: 1 } },
  { title: 'the file has one byte', plan: { size: 1 }, asks: { [PUT]: 1 } },
  { title: "the file has a part's size", plan: { size: PART }, asks: { [PUT]: 1 } },
  { title: 'it has one byte more', plan: { size: PART + 1 }, parts: [PART, 1] },
  { title: 'it has two whole parts', plan: { size: 2 * PART }, parts: [PART, PART] },
  { title: 'it has the usual size', plan: { size: 2 ** 23 }, chunkSize: null, asks: { [PUT]: 1 } },
  {
    title: 'it has one byte more than that',
    plan: { size: 2 ** 23 + 1 },
    chunkSize: null,
    parts: [2 ** 23, 1],
  },
  {
    title: 'the chunks are too small for S3',
    plan: { size: SIZE },
    chunkSize: 1000,
    parts: [PART, PART, 1000],
  },
  {
    title: 'chunks have no limit',
    plan: { size: SIZE },
    chunkSize: 'Infinity',
    asks: { [PUT]: 1 },
  },
  ...[1000, SIZE].map((size) => ({
    title: `the key of ${size} bytes has spaces, a plus and Japanese`,
    plan: { size, key: 'my files/a+b 日本語 100%.bin' },
  })),
];

const SIGNERS = [
  ...[0, 100_000].map((size) => ({
    title: `${size} bytes go by a POST policy`,
    plan: { size, postPolicy: true },
    asks: { [PUT]: 1 },
  })),
  ...[1000, SIZE].map((size) => ({
    title: `the signature of ${size} bytes covers a header`,
    plan: {
      size,
      signedHeaders: { 'Cache-Control': 'max-age=60' },
      cors: { AllowedHeaders: ['Content-Type', 'Cache-Control'] },
    },
  })),
  {
    title: 'a back end creates and completes by itself',
    plan: { size: SIZE, backEnd: BACK_END },
    asks: WHOLE,
    result: { key: 'file.bin' },
  },
  {
    title: 'a back end lists the parts',
    plan: { size: SIZE, backEnd: BACK_END, stored: partsOf([2]), dropsETag: true },
    asks: { [LIST]: 2, [UPLOAD]: 2, [COMPLETE]: 1 },
    result: { key: 'file.bin' },
  },
  {
    title: 'a back end says that the upload is gone',
    plan: { size: SIZE, backEnd: BACK_END, stored: partsOf([2]), isGone: true },
    asks: { [LIST]: 1, ...WHOLE },
    SeaweedFS: FOUND_GONE_LATE,
  },
  {
    title: "a back end's answer to the completion is lost",
    plan: { ...reaching(COMPLETE, { sign: 'lose' }), backEnd: BACK_END },
    asks: { ...WHOLE, [COMPLETE]: 2, [HEAD]: 1 },
    SeaweedFS: COMPLETED_TWICE,
  },
  {
    title: 'the client has one slot, for `sign` too',
    plan: { size: SIZE },
    concurrency: 1,
    inFlight: 1,
  },
  { title: 'one part goes at a time', plan: { size: SIZE }, parallel: 1, inFlight: 1, asks: WHOLE },
  {
    title: 'a signature has expired, and recovery is off',
    plan: reaching(UPLOAD, { part: 2, sign: 'expired' }),
    retries: 0,
    asks: { ...WHOLE, [UPLOAD]: 4 },
  },
  {
    title: 'the keys of a signature have expired',
    plan: reaching(PUT, { reply: { status: 400, code: 'ExpiredToken' } }),
    retries: 0,
  },
  {
    title: 'a signature has expired, as Garage says it',
    plan: reaching(PUT, {
      reply: {
        status: 400,
        body: '<Error><Message>Bad request: Date is too old</Message></Error>',
      },
    }),
    retries: 0,
  },
  {
    title: '`sign` falls silent',
    plan: reaching(UPLOAD, { part: 2, sign: 'stall' }),
    idleTimeout: SILENCE,
  },
  {
    title: 'a back end lists no parts, as `undefined`',
    plan: { size: SIZE, backEnd: BACK_END, stored: [] },
    asks: { [LIST]: 1, [UPLOAD]: 3, [COMPLETE]: 1 },
  },
  {
    title: 'a POST policy redirects on success, to where nothing answers',
    plan: {
      size: 1000,
      postPolicy: true,
      fields: { success_action_redirect: 'http://127.0.0.1:1/done?a=1' },
    },
    sees: 303,
  },
  {
    title: 'a signature expires again after a cut',
    plan: reaching(PUT, { sign: 'expired' }, { sign: 'cut' }, { sign: 'expired' }),
    asks: { [PUT]: 4 },
  },
];

const FAULTS = OPERATIONS.flatMap((operation) => [
  { title: `${operation} is cut`, plan: reaching(operation, { fault: 'cut' }) },
  {
    title: `${operation} stalls`,
    plan: reaching(operation, { fault: 'stall' }),
    idleTimeout: SILENCE,
  },
  { title: `the answer to ${operation} is lost`, plan: reaching(operation, { fault: 'lose' }) },
  {
    title: `the answer to ${operation} is reset`,
    plan: reaching(operation, { fault: 'lose-by-reset' }),
  },
  {
    title: `the answer to ${operation} never comes`,
    plan: reaching(operation, { fault: 'lose-silently' }),
    idleTimeout: SILENCE,
  },
  {
    title: `the signature of ${operation} has expired`,
    plan: reaching(operation, { sign: 'expired' }),
    sees: 403,
  },
  {
    title: `\`sign\` fails for ${operation}, by a status and on the network`,
    plan: reaching(operation, { sign: { status: 503 } }, { sign: 'cut' }),
  },
]);

const REFUSALS = [
  ...[
    [UPLOAD, 503, 'SlowDown'],
    [UPLOAD, 400, 'RequestTimeout'],
    [UPLOAD, 500, 'InternalError'],
    [PUT, 200, 'InternalError'],
    [COMPLETE, 200, 'InternalError'],
    [COMPLETE, 200, 'SlowDown'],
    [COMPLETE, 200, 'ServiceUnavailable'],
    [COMPLETE, 200, 'NeverHeardOf'],
    [PUT, 409, 'ConditionalRequestConflict'],
    [COMPLETE, 409, 'OperationAborted'],
  ].map(([operation, status, code]) => ({
    title: `${operation} gets ${code} with the status ${status}`,
    plan: reaching(operation, { reply: { status, code } }),
  })),
  {
    title: 'the completion is answered by blanks alone',
    plan: reaching(COMPLETE, { reply: { status: 200, body: ' \n ' } }),
    asks: { ...WHOLE, [COMPLETE]: 2 },
  },
  {
    title: 'the XML of a completion that worked is cut short',
    plan: reaching(COMPLETE, { fault: 'truncate' }),
    asks: { ...WHOLE, [COMPLETE]: 2, [HEAD]: 1 },
    SeaweedFS: COMPLETED_TWICE,
  },
  {
    title: 'each part in flight fails as often as retries allow',
    plan: reaching(
      UPLOAD,
      ...[1, 2, 3].map((part) => ({ part, times: 3, reply: { status: 502, body: '' } })),
    ),
    asks: { ...WHOLE, [UPLOAD]: 12 },
  },
  {
    title: 'the `ETag` is missing',
    plan: { size: SIZE, dropsETag: true, pageSize: 2 },
    asks: { ...WHOLE, [LIST]: 2 },
  },
  {
    title: 'CORS hides the `ETag`',
    plan: { size: SIZE, cors: { ExposeHeaders: [] } },
    asks: { ...WHOLE, [LIST]: 1 },
    cors: true,
  },
];

const CONTINUED = [
  {
    title: 'only the middle part is missing',
    plan: { size: SIZE, stored: partsOf([1, 3]) },
    asks: { [LIST]: 1, [UPLOAD]: 1, [COMPLETE]: 1 },
  },
  {
    title: 'no part is missing, and each is on a page of its own',
    plan: { size: SIZE, stored: partsOf([1, 2, 3]), pageSize: 1 },
    asks: { [LIST]: 3, [COMPLETE]: 1 },
    // Each of its pages starts with the last part of the one before.
    SeaweedFS: {
      plan: { size: SIZE, stored: partsOf([1, 2, 3]), pageSize: 2 },
      asks: { [LIST]: 2, [COMPLETE]: 1 },
    },
  },
  {
    title: 'the size of the parts is known only to the bucket',
    plan: { size: SIZE, stored: partsOf([1]) },
    chunkSize: null,
    parts: [PART, 1000],
  },
  ...[0, 1].map((size) => ({
    title: `an upload with no parts goes on with ${size} bytes`,
    plan: { size, stored: [] },
    parts: [size],
  })),
  {
    title: 'the upload is gone',
    plan: { size: SIZE, stored: partsOf([1]), isGone: true },
    asks: { [LIST]: 1, ...WHOLE },
    SeaweedFS: FOUND_GONE_LATE,
  },
  {
    title: 'the upload is gone, and the file is small',
    plan: { size: 1000, stored: [], isGone: true },
    asks: { [LIST]: 1, [PUT]: 1 },
    SeaweedFS: { asks: { [LIST]: 1, [UPLOAD]: 1, [PUT]: 1 }, startsOver: true },
  },
  {
    title: 'the upload goes half way',
    plan: reaching(UPLOAD, { part: 2, action: 'abort-upload' }),
    parallel: 1,
    asks: { [CREATE]: 2, [UPLOAD]: 5, [COMPLETE]: 1 },
    startsOver: true,
  },
];

const OLDER_CORS = { AllowedHeaders: ['Content-Type'] };
const flipped = (operation, more) => reaching(operation, { fault: 'flip', ...more });

const DAMAGED = [
  ...[
    ['its `ETag` shows that', {}],
    ['`Content-MD5` is signed', { signsMd5: true }],
    ['CORS allows no `Content-MD5`', { cors: OLDER_CORS }],
  ].flatMap(([how, plan]) => [
    {
      title: `a bit of a part is flipped, and ${how}`,
      plan: { ...flipped(UPLOAD, { part: 2 }), ...plan },
      asks: { ...WHOLE, [UPLOAD]: 4 },
    },
    {
      title: `a bit of a small file is flipped, and ${how}`,
      plan: { ...flipped(PUT), ...plan },
      asks: { [PUT]: 2 },
    },
  ]),
  {
    title: 'a bit of every part is flipped',
    plan: flipped(UPLOAD, { times: 3 }),
    asks: { ...WHOLE, [UPLOAD]: 6 },
  },
  { title: 'a small file is damaged twice', plan: flipped(PUT, { times: 2 }), asks: { [PUT]: 3 } },
  {
    title: 'the file of a POST policy is damaged',
    plan: { ...flipped(PUT), postPolicy: true },
    asks: { [PUT]: 2 },
  },
  {
    title: 'a bit is flipped, and only the list shows `ETag`s',
    plan: { ...flipped(UPLOAD, { part: 2 }), dropsETag: true },
    asks: { ...WHOLE, [UPLOAD]: 4, [LIST]: 2 },
  },
];

/** Under KMS, an `ETag` only looks like an MD5. */
const ENCRYPTED = [
  { title: 'in parts', plan: { size: SIZE }, parts: [PART, PART, 1000, 1000] },
  { title: 'in one request', plan: { size: 1000 }, asks: { [PUT]: 2 }, retries: 0 },
  {
    title: 'under an older CORS rule',
    plan: { size: SIZE, cors: OLDER_CORS },
    asks: { ...WHOLE, [UPLOAD]: 4 },
  },
  { title: 'with `Content-MD5` signed', plan: { size: SIZE, signsMd5: true }, asks: WHOLE },
  {
    title: 'and a signed part is damaged',
    plan: { ...flipped(UPLOAD), signsMd5: true },
    asks: { ...WHOLE, [UPLOAD]: 4 },
  },
  {
    title: 'and the last answer is lost',
    plan: { ...reaching(HEAD), signsMd5: true },
    asks: { ...WHOLE, [COMPLETE]: 2, [HEAD]: 1 },
  },
  {
    title: 'and takes no second write',
    plan: { size: 1000, writesOnce: true, sameOrigin: true },
    asks: { [PUT]: 1 },
  },
  {
    title: 'and its stored parts cannot be proven',
    plan: { size: SIZE, stored: partsOf([1]), signsMd5: true },
    asks: { [LIST]: 1, [UPLOAD]: 3, [COMPLETE]: 1 },
  },
  {
    title: 'and its stored parts are trusted',
    plan: { size: SIZE, stored: partsOf([1]) },
    verify: false,
    asks: { [LIST]: 1, [UPLOAD]: 2, [COMPLETE]: 1 },
  },
].map(({ title, plan, ...rest }) => ({
  title: `the bucket encrypts, ${title}`,
  plan: { ...plan, kms: true },
  ...rest,
  SeaweedFS: false,
}));

const ofOtherFile = (parts) => parts.map((part) => [...part, 1]);
const MIB = 2 ** 20;

const PROVEN = [
  {
    title: "the stored parts are another file's",
    plan: { size: SIZE, stored: [...ofOtherFile(partsOf([1, 3])), ...partsOf([2])] },
    parts: [PART, 1000],
  },
  ...[true, false].map((verify) => ({
    title: `only the last of larger parts is stored, with verify: ${verify}`,
    plan: { size: 24 * MIB, stored: partsOf([2], 24 * MIB, 16 * MIB) },
    chunkSize: null,
    verify,
    parts: [8 * MIB, 8 * MIB, 8 * MIB],
  })),
  {
    title: 'only a short last part tells the size of the others',
    plan: { size: SIZE, stored: partsOf([3]) },
    chunkSize: null,
    parts: [PART, PART],
  },
  {
    title: 'a part was stored three times, once as that of another file',
    plan: {
      size: 24 * MIB,
      stored: [
        ...ofOtherFile(partsOf([2], 24 * MIB, 16 * MIB)),
        ...partsOf([2, 2], 24 * MIB, 8 * MIB),
      ],
    },
    chunkSize: null,
    parts: [8 * MIB, 8 * MIB],
  },
  {
    title: 'the list has no sizes',
    plan: { ...reaching(LIST, { fault: 'omit-sizes' }) },
    parts: [PART, 1000],
  },
  ...[PUT, COMPLETE].map((operation) => ({
    title: `no object may be written over, and the answer to ${operation} is lost`,
    plan: { ...reaching(operation, { fault: 'lose' }), writesOnce: true },
    sees: 412,
  })),
  {
    title: 'no object may be written over, and an earlier call has finished this one',
    plan: {
      size: SIZE,
      olderParts: partsOf([1, 2, 3]),
      stored: [],
      isGone: true,
      writesOnce: true,
    },
    sees: 412,
    startsOver: true,
  },
  ...[false, true].map((dropsETag) => ({
    title: `the upload was created with a checksum algorithm, and its headers are ${dropsETag ? 'hidden' : 'shown'}`,
    plan: {
      size: SIZE,
      stored: partsOf([2]),
      checksums: true,
      dropsETag,
      cors: { AllowedHeaders: ['Content-Type', 'x-amz-checksum-crc32'] },
    },
    parts: [PART, 1000],
  })),
];

export const FINISHING_BUCKETS = [
  SIZES,
  SIGNERS,
  FAULTS,
  REFUSALS,
  CONTINUED,
  DAMAGED,
  ENCRYPTED,
  PROVEN,
].flat();
