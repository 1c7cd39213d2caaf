// Uploads to a bucket that must fail clearly. Unless one `isFinal`, it must go on once the site is mended.
import { COMPLETE, CREATE, HEAD, LIST, PART, partsOf, PUT, SIZE, UPLOAD } from './bucket-sizes.js';

/** The plan of an upload whose `operation` always meets `rule`. */
const always = (operation, rule) => ({
  size: operation === PUT ? 1000 : SIZE,
  stored: operation === LIST ? partsOf([1]) : undefined,
  rules: [{ operation, always: true, ...rule }],
});

const listing = (xml) => ({
  reply: { status: 200, body: `<ListPartsResult>${xml}</ListPartsResult>` },
});

const REFUSED = [
  {
    title: 'every signature has expired',
    plan: always(PUT, { sign: 'expired' }),
    kind: 'status',
    status: 403,
    names: [PUT, 'AccessDenied'],
    asks: { [PUT]: 2 },
  },
  {
    title: 'a part is refused',
    plan: always(UPLOAD, { part: 2, reply: { status: 400, code: 'EntityTooLarge' } }),
    kind: 'status',
    status: 400,
    names: [UPLOAD, 'EntityTooLarge'],
  },
  {
    title: 'the bucket does not exist',
    plan: always(LIST, { reply: { status: 404, code: 'NoSuchBucket' } }),
    kind: 'status',
    status: 404,
    names: ['NoSuchBucket'],
    asks: { [LIST]: 1 },
  },
  ...['InvalidPart', 'InternalError'].map((code) => ({
    title: `the completion has ${code} inside a 200`,
    plan: always(COMPLETE, { reply: { status: 200, code } }),
    kind: 'status',
    status: 200,
    names: [COMPLETE, code],
    asks: { [CREATE]: 1, [UPLOAD]: 3, [COMPLETE]: code === 'InvalidPart' ? 1 : 4 },
  })),
  {
    title: 'the bucket loses every upload',
    plan: always(UPLOAD, { action: 'abort-upload' }),
    parallel: 1,
    kind: 'status',
    status: 404,
    names: ['NoSuchUpload'],
    asks: { [CREATE]: 2, [UPLOAD]: 2 },
  },
  {
    title: 'a part is always cut',
    plan: always(UPLOAD, { part: 3, fault: 'cut' }),
    kind: 'network',
    names: [],
  },
  ...[1000, SIZE].map((size) => ({
    title: `the bucket has no CORS rule for ${size} bytes`,
    plan: { size, cors: { AllowedMethods: [] } },
    kind: 'network',
    names: ['CORS rule', 'docs/buckets.md#cors'],
    cors: true,
  })),
];

/** The first completion fails on the network, and the upload is gone by the second. */
const VANISHED = [
  { operation: COMPLETE, reply: { status: 502, body: '' }, action: 'abort-upload' },
];

const UNKNOWN = [
  { title: 'there is no object', plan: { size: SIZE, rules: VANISHED } },
  {
    title: 'an older object has the same size',
    plan: { size: SIZE, object: SIZE, rules: VANISHED },
  },
  {
    title: 'an older object has the same size and as many parts',
    plan: {
      size: SIZE,
      olderParts: partsOf([1, 2, 3]).map((part) => [...part, 1]),
      rules: VANISHED,
    },
  },
  {
    title: 'the object cannot be asked for',
    // It answers a second completion as it did the first.
    SeaweedFS: false,
    plan: {
      size: SIZE,
      rules: [
        { operation: COMPLETE, fault: 'lose' },
        { operation: HEAD, always: true, sign: 'expired' },
      ],
    },
  },
  {
    title: "the object's `ETag` is missing",
    SeaweedFS: false,
    plan: { size: SIZE, dropsETag: true, rules: [{ operation: COMPLETE, fault: 'lose' }] },
  },
].map(({ title, ...rest }) => ({
  title: `the completion is in doubt, and ${title}`,
  ...rest,
  kind: 'status',
  status: 404,
  names: ['outcome is unknown', 'NoSuchUpload'],
}));

const OTHER_FILES = [
  ['is smaller than a part', { size: 1000, stored: partsOf([1]) }],
  ['ends within a stored part', { size: PART + 1000, stored: partsOf([1, 2]) }],
  ['has fewer parts', { size: 2 * PART, stored: partsOf([1, 3]) }],
  ['goes on after the last part', { size: SIZE + 1, stored: partsOf([3]) }],
  ['is divided in another way', { size: SIZE, stored: partsOf([1], SIZE, PART + 1) }],
].map(([how, plan]) => ({
  title: `the id is that of another file, and this one ${how}`,
  plan,
  kind: 'usage',
  names: ['another file', `${plan.size}`],
  asks: { [LIST]: 1 },
  isFinal: true,
}));

const NONSENSE = [
  ...[
    null,
    42,
    '',
    'undefined',
    '/sign',
    'https://',
    'ftp://a/b',
    [],
    {},
    { url: 1 },
    { result: 'done' },
  ].map((answer) => [UPLOAD, answer]),
  [UPLOAD, { url: 'http://127.0.0.1/', headers: 'none' }],
  [UPLOAD, { url: 'http://127.0.0.1/', fields: { policy: 'a' } }],
  [PUT, { result: {} }],
  [CREATE, { result: '' }],
  [CREATE, { result: { UploadId: 'id' } }],
  [LIST, { result: {} }],
  [LIST, { result: [{ PartNumber: 0, ETag: 'a', Size: PART }] }],
  [LIST, { result: [{ PartNumber: 1, Size: PART }] }],
  [COMPLETE, { done: true }],
].map(([operation, answer]) => ({
  title: `\`sign\` gives ${JSON.stringify(answer)} for ${operation}`,
  plan: always(operation, { sign: { answer } }),
  kind: 'callback',
  names: ['`sign` must return', operation],
}));

const BAD_XML = [
  ...[CREATE, LIST].map((operation) => ({
    title: `the XML of ${operation} is cut short`,
    plan: always(operation, { fault: 'truncate' }),
    names: [operation, 'cut short'],
  })),
  {
    title: `the XML of ${COMPLETE} is cut short`,
    plan: always(COMPLETE, {
      reply: { status: 200, body: '<CompleteMultipartUploadResult><ETag>' },
    }),
    names: [COMPLETE, 'cut short'],
  },
  ...[CREATE, LIST].map((operation) => ({
    title: `the XML of ${operation} is huge`,
    plan: always(operation, { fault: 'inflate' }),
    kind: 'limit',
    names: ['XML', '8388608 bytes'],
  })),
  {
    title: 'a page answers in place of the bucket',
    plan: always(PUT, {
      reply: { status: 200, type: 'text/html', body: '<!doctype html><html lang="en">' },
    }),
    names: ['Is it a bucket?'],
  },
  {
    title: 'a page with no `html` element answers',
    plan: always(PUT, { reply: { status: 200, type: 'text/html', body: '<form>Sign in</form>' } }),
    names: ['Is it a bucket?'],
  },
  ...[false, true].map((postPolicy) => ({
    title: `a 303 leads from ${postPolicy ? 'a form' : 'a PUT'} to a sign-in`,
    plan: {
      ...always(PUT, { reply: { status: 303, body: '', headers: { Location: '/echo' } } }),
      postPolicy,
      sameOrigin: true,
    },
    names: ['redirect'],
  })),
  {
    title: 'the new upload has no id',
    plan: always(CREATE, {
      reply: {
        status: 200,
        body: '<InitiateMultipartUploadResult></InitiateMultipartUploadResult>',
      },
    }),
    names: ['UploadId'],
  },
  {
    title: 'a listed part is impossible',
    plan: always(
      LIST,
      listing('<Part><PartNumber>65537</PartNumber><ETag>a</ETag><Size>1</Size></Part>'),
    ),
    names: ['impossible `Part`'],
  },
  {
    title: 'the signer ignores the marker',
    plan: { size: SIZE, stored: partsOf([1, 2, 3]), pageSize: 2, ignoresMarker: true },
    names: ['partNumberMarker'],
    asks: { [LIST]: 2 },
  },
  {
    title: 'the bucket does not list a part that it took',
    plan: { ...always(LIST, listing('')), stored: undefined, dropsETag: true },
    names: ['ETag', 'part 1'],
  },
].map((entry) => ({ kind: 'decode', ...entry }));

const UNPROVEN = [
  ...[PUT, UPLOAD].map((operation) => ({
    title: `${operation} is always damaged`,
    plan: always(operation, { fault: 'flip' }),
    kind: 'status',
    status: 400,
    names: ['BadDigest'],
  })),
  {
    title: 'a part is always damaged, and CORS allows no `Content-MD5`',
    plan: {
      ...always(UPLOAD, { part: 2, fault: 'flip' }),
      cors: { AllowedHeaders: ['Content-Type'] },
    },
    kind: 'decode',
    names: ['part 2', 'MD5'],
    cors: true,
  },
  {
    title: 'the file of a POST policy is always damaged',
    plan: { ...always(PUT, { fault: 'flip' }), size: 100_000, postPolicy: true },
    kind: 'decode',
    names: ['the file', 'MD5'],
    asks: { [PUT]: 4 },
  },
  {
    title: 'the key is taken, and the first answer is lost',
    plan: {
      size: 1000,
      object: 1000,
      writesOnce: true,
      rules: [{ operation: PUT, fault: 'lose' }],
    },
    kind: 'status',
    status: 412,
    names: ['PreconditionFailed'],
    isFinal: true,
  },
  {
    title: 'a policy that redirects on success meets the redirect of a sign-in',
    plan: {
      ...always(PUT, { reply: { status: 303, body: '', headers: { Location: '/echo' } } }),
      postPolicy: true,
      fields: { success_action_redirect: 'http://127.0.0.1:1/done' },
    },
    kind: 'status',
    names: [],
  },
];

export const FAILING_BUCKETS = [REFUSED, UNKNOWN, OTHER_FILES, NONSENSE, BAD_XML, UNPROVEN].flat();
