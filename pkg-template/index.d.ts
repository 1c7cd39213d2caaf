/** Where a failure came from. */
export type ErrorKind =
  | 'status'
  | 'network'
  | 'timeout'
  | 'abort'
  | 'decode'
  | 'validation'
  | 'limit'
  | 'usage'
  | 'callback';

type Awaitable<T> = T | PromiseLike<T>;

/**
 * Stands beside a `Record`, which refuses every value that is typed by an interface. It is not an
 * empty type, so the values of an object literal are still checked against the `Record`.
 */
type TypedByInterface = object & { valueOf(): unknown; [Symbol.iterator]?: never; then?: never };

type PathValue = string | number | bigint | boolean;

/** Names are matched ignoring case. `undefined` or `null` removes an inherited header. */
export type HeadersOption =
  | Headers
  | Record<string, string | number | boolean | null | undefined>
  | Iterable<readonly [string, string | number | boolean | null | undefined]>
  | string[][]
  | TypedByInterface;

/** `null` and `undefined` stand for an empty file picker. */
export type FileInput = Blob | ArrayLike<Blob | null | undefined> | null | undefined;

/**
 * A real, unread `Response`, with what was parsed from a copy of its body.
 *
 * `Content-Type` is read as the Fetch standard says, so the last one counts when a server sends
 * two. An invalid byte of text becomes U+FFFD.
 */
export interface FarFetchResponse<T = unknown> extends Response {
  /** The value of an `application/json` or `+json` body. `null` for other types and an empty body. */
  responseJSON: T;
  /** The text of a `text/plain` body. `null` for other types and an empty body. */
  responseText: string | null;
  /** Whatever was parsed: the JSON, the text, or the result of one of the `parsers`. Else `null`. */
  responseData: unknown;
}

/** How far a transfer has come. A finished transfer always ends on 100. */
export interface Progress {
  /** Bytes so far. */
  loaded: number;
  /** Bytes in all, or `null` while unknown. */
  total: number | null;
  /** 0 to 100, or `null` while unknown. */
  percent: number | null;
}

/** An attempt that failed. */
export interface FailedAttempt {
  /** Counts from 1. */
  attempt: number;
  kind: 'status' | 'network' | 'timeout';
  /** What the call would reject with. */
  error: unknown;
  /** Present for the kind `status`. */
  response: FarFetchResponse | undefined;
}

/** A reconnection of `events()` that failed, and will be tried again. */
export interface FailedReconnection extends FailedAttempt {
  /** Milliseconds until the next try. */
  delay: number;
}

export interface RetryOptions {
  /** Attempts after the first. Default 3. */
  retries?: number;
  /**
   * Milliseconds to wait. Default: jittered exponential backoff from 300. `Retry-After` wins.
   *
   * A date in `Retry-After` counts from the response's `Date` where that is visible, since your
   * clock may differ from the server's.
   */
  delay?:
    | number
    | ((
        this: FarFetch,
        attempt: number,
        response: FarFetchResponse | undefined,
      ) => Awaitable<number>);
  /** Caps the default backoff. A longer `Retry-After` fails the call at once. Default 30000. */
  maxDelay?: number;
  /** Default 408, 429, 500, 502, 503 and 504. */
  statusCodes?: readonly number[];
  /** Default GET, HEAD, PUT, DELETE, OPTIONS and TRACE. */
  methods?: readonly string[];
  /**
   * Overrides `statusCodes` and the rule for network errors and timeouts; `undefined` leaves the
   * decision to them. It is asked only while `retries` and `methods` allow another attempt.
   */
  shouldRetry?(this: FarFetch, failure: FailedAttempt): Awaitable<boolean | undefined | void>;
  /** Runs before each wait. */
  onRetry?(this: FarFetch, failure: FailedAttempt & { delay: number }): unknown;
}

interface AuthScope {
  /**
   * Origins that get the credentials, and the client's headers and query, besides that of `baseURL`
   * (or, without one, of the page).
   *
   * With no `baseURL` and no page, as in Node, the client's `auth` needs this.
   */
  origins?: readonly (string | URL)[];
  /**
   * The header that carries them. Default `Authorization`. A browser would pass any other on to
   * another origin, so there such a request refuses redirects unless you set `redirect`.
   */
  header?: string;
}

export interface BearerAuth extends AuthScope {
  /** The token. A function is asked before every attempt; an empty answer sends no header. */
  bearer?: string | null | ((this: FarFetch) => Awaitable<string | null | undefined>);
  /** What stands before the token. Default `'Bearer'`, or nothing in another `header`. */
  scheme?: string;
  /** The statuses that start a refresh. Default `[401]`. */
  statusCodes?: readonly number[];
  /**
   * Runs once for all of one user's calls that got a 401; each is then replayed. `client` has no
   * auth. Store the new token where `bearer` finds it or, if `bearer` is a string or `null`, return it.
   *
   * A returned token is kept by the client whose own options gave `bearer`, until that is given
   * again. If `dynamicOptions` or the call gave it, no later call gets the token. A stream or
   * a transfer outlasts a passing failure of this or of `bearer`. The status of an error that is
   * not FarFetch's is found in its `response` or its `status`.
   *
   * If it awaits something and then calls the outer client, it waits for itself until
   * `refreshTimeout`. It goes on if a waiting call is aborted, and a 401 that comes late, for a
   * token that is already replaced, starts no new one. A write that was redirected before its 401
   * is replayed only under `retry.methods` or, on a server, after a 307 or 308.
   *
   * A call is not replayed as another user. That shows if both tokens are JWTs with a `sub`, if
   * `bearer` was given again outside a refresh, or if a call in the same page has meanwhile found
   * no token. On a server, if nothing tells two calls apart, one waits for the other's refresh, and
   * runs its own unless that has cured it too.
   */
  refresh?(this: FarFetch, context: { client: FarFetch }): unknown;
  /** Milliseconds after which a refresh counts as failed. Default 30000. */
  refreshTimeout?: number;
  /** Asked before a refresh. `false` means no refresh and no replay, as for a wrong password. */
  shouldRefresh?(this: FarFetch, response: FarFetchResponse): Awaitable<boolean | undefined | void>;
  /**
   * The name of the Web Lock under which tabs take turns to refresh, or `false` for none. By default
   * a browser takes one for the API's origin. A tab that then finds a new token skips its refresh.
   *
   * A browser takes a moment to show one tab's storage to another, so the tab that has refreshed
   * keeps the lock for a further 250 ms, while its own calls go on. The wait for the lock counts
   * towards `refreshTimeout`. A name may not start with a hyphen, which Web Locks reserve.
   *
   * Within one tab, a refresh waits for another under the default lock for three seconds at most.
   *
   * A page that is not served over HTTPS has no Web Locks.
   */
  lock?: string | false;
  basic?: never;
}

export interface BasicAuth extends AuthScope {
  /** Sent as UTF-8. */
  basic: { username: string; password: string };
  bearer?: never;
}

/** A request as middleware sees it: a fresh plain object for each attempt. */
export interface MiddlewareRequest extends Omit<RequestInit, 'headers' | 'signal'> {
  url: string;
  method: string;
  headers: Headers;
  /** Fires when the call is aborted or runs out of `totalTimeout`. */
  signal: AbortSignal;
}

/** `next` resolves for any status. Call it as often as needed, or never, until you have answered. */
export type Middleware = (
  this: FarFetch,
  request: MiddlewareRequest,
  next: (request: MiddlewareRequest) => Promise<Response>,
) => Awaitable<Response>;

/** One attempt. Query values, and the values of all but a few harmless headers, are `[redacted]`. */
export interface LogRecord {
  method: string;
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  /** Counts from 1 within a call. */
  attempt: number;
  /** Milliseconds. */
  duration: number;
  /** `null` when no response came. */
  status: number | null;
  /** Why no response came; else `null`. */
  kind: ErrorKind | null;
}

/**
 * How arrays and objects are written in a query or a form.
 *
 * A value that would lose its nesting is a `TypeError`:
 * - `'repeat'`, `'brackets'` and `'explode'` refuse a list that holds a list or an object.
 * - `'indices'` refuses an empty list or object as an item of a list.
 * - `'comma'` refuses a list or object that holds another, and in a multipart body an item with a
 *   comma.
 * - `'explode'` refuses an object with a key that another parameter has too.
 * - All but `'json'` and `'comma'` refuse a nested key that is empty or has a square bracket.
 */
export type FieldFormat = 'json' | 'repeat' | 'brackets' | 'indices' | 'comma' | 'explode';

/** A function writes the whole query. */
export type QueryFormat =
  FieldFormat | ((this: FarFetch, params: Record<string, unknown>) => string | URLSearchParams);

/**
 * Options of a call, and defaults of a client. `false` turns an inherited one off. Keys that are
 * not listed here reach `fetch`; add them to this interface by declaration merging.
 *
 * Options that an object inherits from a prototype count, as they do in `fetch`. The callbacks that
 * only watch (`log`, `onPendingChange` and those for progress) are not awaited, and a promise of
 * theirs that rejects goes to `console.error`.
 */
export interface RequestOptions extends Omit<RequestInit, 'headers'> {
  /**
   * An object, a `Headers` or a list of pairs. Those of a client with a `baseURL` go only to that
   * origin and the ones in `auth.origins` and `allowedOrigins`, except for harmless ones such as `Accept`.
   *
   * Values that share a name in a list are joined with a comma, or with a semicolon for `Cookie`.
   *
   * The harmless ones are `Accept`, `Accept-Encoding`, `Accept-Language`, `Cache-Control`,
   * `Content-Language`, `Content-Type`, `Range` and `User-Agent`.
   *
   * On a server, a redirect to another origin drops `Authorization`, `Cookie`,
   * `Proxy-Authorization` and the header of `auth` for the rest of the chain. It keeps the harmless
   * ones, `Content-Encoding`, `Last-Event-ID`, conditions such as `If-Match` and those of tus. Any
   * other is kept only for the origins above. Only `fetch` can check `integrity`, so with that
   * option and such a header or `allowedOrigins`, a redirect fails as `network`.
   */
  headers?: HeadersOption;
  /**
   * The query for GET, HEAD and DELETE. For other methods a JSON body, or a form if `Content-Type`
   * says so or there are `files`. `FormData`, `Blob`, buffers, streams and `URLSearchParams` go as
   * they are, and so does text under a `Content-Type` that is not JSON. `null` sends nothing.
   *
   * `false`, `0`, `{}` and `[]` are sent as JSON. In a multipart body, a field that is a `Blob`, a
   * buffer or a view of one is sent as a file, and a stream is refused. Firefox and WebKit cannot
   * send a stream as the body, so there it is a `TypeError`.
   *
   * A `Content-Type` on the call is always kept. One from the client's defaults is kept for an
   * object only if it mentions `json`, so that `text/plain` does not mislabel JSON. A default that
   * names JSON or a form yields to a body with a type of its own, such as a PNG `File`.
   *
   * Chromium sends a stream only over HTTP/2 or later. In Node 20, 22 and 24, `fs.openAsBlob` gives
   * a wrong size for a file of 4 GiB or more, so such a blob is refused in any body.
   */
  data?: unknown;
  /** Makes the `data` of a DELETE its body, in place of its query. */
  dataAsBody?: boolean;
  /**
   * The query, on any method.
   *
   * It is an object, a `URLSearchParams` or a list of `[name, value]` pairs. The client's default
   * is merged with the call's query. A default key that the URL already has is left out, so a
   * `next` link can be followed as it is. The same holds for the keys in the query of `baseURL`.
   * The default goes to the same origins as the client's `headers`.
   */
  URLParams?: object | null;
  /**
   * One file is the field `file`, a list is `files[]`, and an object names its own fields.
   *
   * `null` and `undefined` add no field, and any other value that is not a `Blob` is a `TypeError`.
   * Your `Content-Type` is dropped, so that the browser can write its own with the boundary. A file
   * that was deleted or changed after it was picked is a `TypeError`, and is not retried. Firefox
   * notices a change only if it made the file shorter.
   */
  files?: FileInput | Record<string, FileInput> | TypedByInterface;
  /** Whether a list of files is sent as `key[]` (`'brackets'`, the default) or as `key`. */
  filesFormat?: 'brackets' | 'repeat' | false;
  /** Writes a JSON body in place of `JSON.stringify`. It is not used for queries or forms. */
  stringify?: ((this: FarFetch, value: any) => string) | false;
  /** The `userMessage` for `errorHandler`. */
  errorMsg?: string;
  /**
   * Makes the `userMessage` for `errorHandler`, as in "Error adding person".
   *
   * The verb is "fetching" for GET and HEAD, "adding" for POST, "updating" for PUT and PATCH,
   * "deleting" for DELETE, and otherwise "requesting".
   */
  errorMsgNoun?: string;
  /** `false` skips `beforeSend`. */
  globalBeforeSend?: boolean;
  /** `false` skips `afterSend`. */
  globalAfterSend?: boolean;
  /**
   * `false` drops the client's defaults and `dynamicOptions`.
   *
   * `baseURL`, the hooks and `allowedOrigins` stay, and so does a transport: `fetch`, or a runtime's
   * `dispatcher`, `agent`, `client`, `proxy` or `unix`.
   */
  defaultOptionsUsed?: boolean;
  /**
   * Milliseconds for one attempt, with the body that FarFetch reads. 0 is no limit.
   *
   * It counts the time of an upload and of a download, so it ends a large transfer on a slow link.
   */
  timeout?: number | false;
  /**
   * Milliseconds for the whole call, with a body that is then read whole, or for all of `events()`
   * or `ndjson()`. 0 is no limit.
   *
   * Like an abort, it ends a call that waits for one of your hooks. If that hook's promise never
   * settles, a few hundred bytes of memory stay behind.
   *
   * A body that you ask for only after this time gets 250 ms, so that one which has already come is
   * not lost.
   */
  totalTimeout?: number | false;
  /**
   * Milliseconds of silence: before the headers, within a body or stream, or within an upload.
   *
   * The default is a minute for `upload()` and `resume`, and no limit for other calls. An upload
   * gets longer where a slow link could still be carrying its bytes.
   *
   * That link is taken to carry 1 Mbit/s for all of a client's uploads together, and to be faster
   * or slower in step with a limit below 30 seconds or above a minute. The gaps that a call has
   * seen replace that guess, so a fast link that dies is noticed at about the limit. One that dies
   * before it has shown anything can take five times as long. Time in which you are not reading
   * does not count.
   *
   * A page sends a body of 256 KiB or more by XMLHttpRequest, in order to see it flow. For
   * `upload()` without this option, it does so only if nothing has replaced the global `fetch`.
   * Node cannot see a `URLSearchParams`, the body of a `Request` or a form with more than 256 KiB
   * of text, and no upload is seen through your own `fetch`.
   *
   * A download that is read as a stream, and has neither a length nor a validator, may be a live
   * feed, so its body has no limit by default.
   */
  idleTimeout?: number | false;
  /**
   * A GET that breaks off continues from where it was, if the server still has the same file.
   *
   * A body in memory starts again if the server refuses a range, or its ranges keep failing. A download from another origin needs no CORS
   * preflight, unless you add headers of your own.
   *
   * A `Last-Modified` counts only if it is a second before `Date` or, where that is hidden, a
   * minute old by the client's clock. The two addresses may differ only in a signature and its
   * dates. Outside a browser, no compression is asked for unless you set `Accept-Encoding`. CORS
   * can hide a wrong range or a compression, so another origin is asked again for 256 bytes, which
   * must match.
   *
   * Of your own ranges, only `bytes=N-` is continued, and progress counts the bytes of that body.
   * If a server ignores your `If-Range` and shows another version, the whole file is asked for in
   * its place.
   */
  resume?: boolean;
  /**
   * `true`, the number of retries, or the details.
   *
   * A status that `validateStatus` accepts is not retried, and nor is a failure of any kind but
   * `status`, `network` and `timeout`. A transfer takes its delays, statuses and hooks from here,
   * whatever the `methods`.
   */
  retry?: boolean | number | RetryOptions;
  /**
   * The first is outermost, and a client's come before a call's.
   *
   * Its time counts towards `totalTimeout` but not `timeout`. If it reads the body of a failure by
   * `text()` or its like, that is still there for the caller.
   */
  middleware?: readonly Middleware[] | false;
  /**
   * Credentials for trusted origins, or on a call for that call's URL. A request with its own
   * `Authorization` header keeps it.
   */
  auth?: BearerAuth | BasicAuth | false;
  /**
   * Copies a cookie (`XSRF-TOKEN`) to a header (`X-XSRF-TOKEN`) on unsafe methods, for the origins
   * that `auth` trusts. Such a request follows no redirect that could carry the header elsewhere,
   * unless you set `redirect` yourself.
   *
   * Under `Referrer-Policy: no-referrer`, Firefox would send `Origin: null`, which servers refuse.
   * So such a request to the page's own origin gets `referrerPolicy: 'same-origin'`. A policy that
   * you set is kept, except that `'no-referrer'` becomes `'origin'`, which tells no more than
   * `Origin`.
   */
  xsrf?: boolean | { cookie?: string; header?: string };
  /**
   * A request or a redirect to any other origin rejects with a `TypeError` before it is sent. The
   * client's headers and query go to all of these.
   *
   * A browser hides where a redirect leads, so there it is refused unless it stays on the page's
   * origin, and so is `mode: 'no-cors'` to another. With upload progress or `redirect: 'follow'` it is
   * followed, and the final URL is checked.
   */
  allowedOrigins?: readonly (string | URL)[] | false;
  /** What counts as success. Default: 200 to 299. */
  validateStatus?: ((this: FarFetch, status: number) => Awaitable<boolean>) | false;
  /** Returns the error to throw instead; `undefined` keeps it. Runs after `errorHandler`. */
  mapError?: ((this: FarFetch, error: unknown) => unknown) | false;
  /**
   * By media type. The result is `responseData`, and for a JSON type `responseJSON` too.
   *
   * One for `application/json` also serves `+json` types, `json()` on any type, and `ndjson()`.
   */
  parsers?:
    Record<string, ((this: FarFetch, text: string, response: Response) => unknown) | false> | false;
  /**
   * Fills `{name}` in the path with a string, number, bigint or boolean, as one encoded segment.
   * `{+name}` keeps the slashes of its value. A list is written with commas between its items.
   *
   * A value that is missing, is empty or has the segment `.` or `..` is refused, and so is a
   * placeholder in the host. It fills a `URL` object too, in which the braces have become `%7B` and `%7D`.
   */
  pathParams?:
    Record<string, PathValue | readonly PathValue[] | undefined> | TypedByInterface | false;
  /**
   * Default `'json'`.
   *
   * `undefined` is left out, and so is `null` in every format but `'json'`. A value with `toJSON`,
   * such as a `Date`, is written as what that returns. A function writes all of the query that
   * `paramFormats` does not, and is not used for forms.
   */
  queryFormat?: QueryFormat | false;
  /** The formats of single query parameters, by name, in place of `queryFormat`. */
  paramFormats?: Record<string, FieldFormat | false | undefined> | false;
  /** The format of a urlencoded or multipart form. Default: that of `queryFormat`. */
  formFormat?: FieldFormat | false;
  /**
   * Used in place of the global `fetch`.
   *
   * Pass on `init.signal`; `{ ...init }` keeps it. Unless the call has a `signal`, that property
   * stops being enumerable once the request has settled, so a test can compare a mock's arguments
   * without it.
   */
  fetch?: ((url: string, init: RequestInit) => Awaitable<Response>) | false;
  /**
   * Gets the number of calls in flight that report to this function. Not awaited.
   *
   * A call counts once however often it is retried, from `beforeSend` to `afterSend`, and a stream
   * counts until its headers come. Child clients that inherit the function share its count.
   */
  onPendingChange?: ((this: FarFetch, count: number) => unknown) | false;
  /** Gets one record for each attempt; `true` is `console.log`. Not awaited. */
  log?: boolean | ((this: FarFetch, record: LogRecord) => unknown);
  /**
   * Uses XMLHttpRequest where it can, and else reports only the start and the end. Not awaited.
   *
   * If it throws, the call fails. A request with no body reports nothing.
   *
   * XMLHttpRequest to another origin always needs a CORS preflight. It is not used in these cases:
   * - In Node and in service workers, and with the `fetch` option.
   * - For a body that is a stream, and with `responseType: 'stream'`, `events()`, `ndjson()` or
   *   `asFetch()`.
   * - With `credentials: 'omit'`, or a `redirect`, `mode`, `cache`, `referrer`, `referrerPolicy`,
   *   `integrity` or `keepalive` other than the default.
   * - With the header of `xsrf` or `auth.header`, which it would take along a redirect to any
   *   origin, unless you set `redirect: 'follow'`.
   *
   * That of `upload()` goes back only if the server has lost the upload.
   */
  onUploadProgress?: ((this: FarFetch, progress: Progress) => unknown) | false;
  /**
   * Reads a body of any type; with `responseType: 'stream'`, follows your reading. Not awaited.
   *
   * If it throws, the call fails. A body that is read into memory counts against `maxResponseSize`.
   *
   * CORS hides compression, so text, JSON, XML, scripts and wasm from another origin have no total
   * unless the server sends and exposes `Content-Encoding: identity`.
   */
  onDownloadProgress?: ((this: FarFetch, progress: Progress) => unknown) | false;
  /** Leaves the body of a successful response unread, whatever its type. */
  responseType?: 'stream' | false;
  /**
   * Identical GET or HEAD requests in flight share one.
   *
   * The method, URL, headers, `fetch` and its settings, `timeout` and `maxResponseSize` must all be
   * the same. A call with `onDownloadProgress` is never shared, and one with `resume` shares only
   * with others that have it. On a server, nor is one with your own `fetch` or `dispatcher`.
   */
  dedupe?: boolean;
  /**
   * The most requests of this client in flight; the rest wait their turn.
   *
   * A call holds no slot while it waits to retry, waits for a refresh or runs middleware. Each
   * request of a transfer takes its own, and one that is signed goes to the front, so that its
   * signature does not expire. `false` on a call skips the queue.
   *
   * A transport that sends through a client with the same limit, such as `fetch: api.asFetch()`,
   * lends its slot to that call. If it awaits something first, it must pass `init.signal` on.
   */
  concurrency?: number | false;
  /**
   * A limit that other clients may have too. It holds beside `concurrency`, and children share it.
   *
   * A call with `concurrency: false` still waits for it. To skip it, set `sharedLimit: false`.
   */
  sharedLimit?: SharedLimit | false;
  /** The most decoded bytes that FarFetch buffers for a body. Default 256 MiB; `false` is no limit. */
  maxResponseSize?: number | false;
  /** The most bytes in one event or line. Default 16 MiB; `false` is no limit. */
  maxEventSize?: number | false;
  /** For `events`: connect again when the stream ends or drops. Default: for GET only. */
  reconnect?: boolean;
  /** For `events`: awaited after each reconnection that fails. What it throws ends the stream. */
  onReconnectError?: ((this: FarFetch, failure: FailedReconnection) => unknown) | false;
  /** As for `fetch`. Set for you when the body is a stream. */
  duplex?: 'half';
}

/** Options of `upload()`. `onUploadProgress` follows the whole file. */
export interface UploadOptions extends Omit<RequestOptions, 'method' | 'body' | 'data' | 'files'> {
  /** Texts for the tus server, or for `sign`. By tus, a `File` gives `filename` and `filetype`. */
  metadata?: Record<string, string | undefined> | TypedByInterface;
  /**
   * The most bytes in one request. Default 8 MiB.
   *
   * Unless you set it, pieces get smaller once two in a row have been cut, in multiples of 256 KiB
   * and down to 512 KiB. If the server refuses a smaller one, they go back to 8 MiB.
   */
  chunkSize?: number;
  /**
   * Gets the address of the upload. Keep it to continue after a pause or a reload.
   *
   * It is awaited before any of the file is sent. The file is then read once beforehand, and its MD5
   * is sent as the metadata `filemd5`.
   *
   * If another origin hides `Upload-Metadata`, the address carries a digest in its fragment
   * instead. Finding that out costs one HEAD for each upload to another origin.
   */
  onUploadURL?(this: FarFetch, uploadURL: string): unknown;
  /**
   * Continues that upload. If it is gone or complete, or of another file or other `metadata`, a new one starts.
   *
   * An upload with no digest, such as one that your server made, goes on unless its length, your
   * `metadata`, or the file's name or type differs.
   */
  uploadURL?: string | URL | null | undefined;
  /** Hears when the server first answers or confirms more bytes, and when reconnecting starts or stops. */
  onUploadStatus?(this: FarFetch, status: UploadStatus): unknown;
  /**
   * Outlasts an outage from the first request on, as an upload that is under way does. It is for a
   * server that has taken other uploads, where a failure is no sign of a wrong URL.
   */
  patient?: boolean | undefined;
}

/** Where an upload stands with its server. */
export interface UploadStatus {
  /** The bytes that the server has said it holds. Progress counts those on their way too. */
  confirmed: number;
  /** A request has failed and will be tried again, and nothing has got through since. */
  reconnecting: boolean;
}

/** Options of `cancelUpload()`. */
export interface CancelUploadOptions extends VerbOptions {
  /**
   * Where the upload was sent. Give it with a stored address, so that the same headers are sent.
   *
   * Without it, the client remembers what its own uploads did for that origin, or else trusts
   * `baseURL`, `auth.origins` and `allowedOrigins` alone. Any other address gets only the call's own
   * headers and auth. If the client's were withheld, a 404 or a 410 is an error, because the upload
   * may still exist.
   */
  endpoint?: string | URL | null | undefined;
}

/** A part that a bucket has, under S3's own keys. */
export interface CompletedPart {
  PartNumber: number;
  ETag: string;
  /** These are there for an upload that was created with a checksum algorithm. */
  ChecksumCRC32?: string;
  ChecksumCRC32C?: string;
  ChecksumCRC64NVME?: string;
  ChecksumSHA1?: string;
  ChecksumSHA256?: string;
}

/** What `sign` is asked to sign. It is plain JSON. */
export interface SignRequest {
  operation:
    | 'PutObject'
    | 'CreateMultipartUpload'
    | 'UploadPart'
    | 'ListParts'
    | 'CompleteMultipartUpload'
    | 'AbortMultipartUpload'
    | 'HeadObject';
  method: 'PUT' | 'POST' | 'GET' | 'DELETE' | 'HEAD';
  /** The key that the bucket was given, or that an earlier answer gave. */
  key?: string;
  /** That of the upload, if it has any. */
  metadata?: Record<string, string>;
  /** For the operations on an upload that exists. */
  uploadId?: string;
  /** For `UploadPart`, from 1 to 10,000. */
  partNumber?: number;
  /** For each page of `ListParts` after the first. */
  partNumberMarker?: number;
  /** For `PutObject` and `CreateMultipartUpload`, if the file has a type. */
  contentType?: string;
  /** The bytes of the file for those two, and of the part for `UploadPart`. */
  size?: number;
  /** For `PutObject` and `UploadPart`: the MD5 of those bytes, in base64 as `Content-MD5` has it. */
  md5?: string;
  /** For `CompleteMultipartUpload`, in order. */
  parts?: CompletedPart[];
}

/** What `sign` gives. A URL must be absolute, and is sent just as it is. */
export type Signed =
  | string
  | URL
  | {
      url: string | URL;
      /** Sent with the request, such as those that the signature covers. */
      headers?: Record<string, string | undefined> | null | undefined;
      /**
       * For `PutObject`: those of a POST policy. The file is sent in a form, after them.
       *
       * The object's `Content-Type` must be among them. A `success_action_redirect` is not
       * followed, and the call resolves with a 204. A browser hides where it leads, so there
       * `HeadObject` is asked too, if `sign` allows that.
       */
      fields?: Record<string, string | undefined> | null | undefined;
      /** The key that your server has chosen. Each later request to `sign` has it. */
      key?: string | null | undefined;
    }
  | {
      /**
       * Your server has carried out the operation by itself. For `CreateMultipartUpload` this is the
       * id, and for `ListParts` every part as `{ PartNumber, ETag, Size }`. For
       * `CompleteMultipartUpload` and `AbortMultipartUpload` it becomes the call's `responseJSON`.
       *
       * `Size` may be missing, and `undefined` stands for an empty list. To say that an upload is
       * gone, let your endpoint answer `ListParts` or `CompleteMultipartUpload` with a 404.
       */
      result: unknown;
      key?: string | null | undefined;
    };

/** It may use the same client. `signal` aborts once its answer is no longer wanted. */
export type SignFunction = (
  this: FarFetch,
  request: SignRequest,
  context: { signal: AbortSignal },
) => Awaitable<Signed>;

/** A bucket that speaks S3, such as one of AWS, R2, GCS or MinIO. */
export interface Bucket {
  /**
   * Asked anew for each attempt of each operation. A URL gets the request by POST as JSON, with the
   * headers and auth of the upload's own call.
   *
   * `dynamicOptions` is asked once for the whole upload. A `sign` that stays silent for
   * `idleTimeout`, or whose own call fails in passing, is asked again. Middleware sees the bucket's
   * requests too. A bucket on an origin that may have your credentials gets the client's headers
   * and cookies, except for `Authorization`.
   */
  sign: string | URL | SignFunction;
  /**
   * The key that `sign` gave to an earlier call, which this one continues or cancels.
   *
   * A call with a key succeeds if an earlier one has already stored these bytes there.
   */
  key?: string | null | undefined;
  /**
   * Gets the key as soon as `sign` gives one, also for a file that goes in one request and so has no
   * id. It is awaited before anything is sent there.
   */
  onKey?(this: FarFetch, key: string): unknown;
  /**
   * Continues that upload, or starts a new one if the bucket no longer has it.
   *
   * If the sizes of its parts cannot belong to this file, the call is refused.
   */
  uploadId?: string | null | undefined;
  /**
   * Gets the id of an upload in parts. Keep it to continue after a pause or a reload.
   *
   * It is awaited before any part is sent.
   */
  onUploadId?(this: FarFetch, uploadId: string, key?: string): unknown;
  /** The most parts in flight. Default 4. */
  parallel?: number | undefined;
  /**
   * `false` compares no `ETag` with the file, and counts a stored part by its size alone. That lets an
   * upload continue in a bucket whose `ETag`s are no MD5s, and leaves it to you to give the same file.
   *
   * By default, a damaged part is sent again up to three times, or as often as `retry` says. Where
   * no `ETag` matches, one part is sent a second time to tell encryption from damage, and the
   * client remembers the outcome for that origin. A `PutObject` under `If-None-Match` cannot be
   * sent twice, so there it fails with a 412 unless `Content-MD5` is signed or
   * `x-amz-server-side-encryption` is visible.
   */
  verify?: boolean | undefined;
}

/** Options of `upload()` to a bucket. `onUploadProgress` follows the whole file. */
export interface BucketUploadOptions extends Omit<UploadOptions, 'onUploadURL' | 'uploadURL'> {
  /**
   * A file up to this size goes as one `PutObject`, and a larger one in parts of it. Default 8 MiB.
   *
   * Parts have at least 5 MiB, and grow so that 10,000 suffice. `Infinity` forces one `PutObject`,
   * for any service with signed PUTs. With `1`, any longer file goes in parts, for a back end that
   * cannot sign a `PutObject`.
   */
  chunkSize?: number;
}

/** The server's answer to the last piece of an upload, or to an empty one if that answer was lost. */
export interface UploadResponse extends FarFetchResponse {
  uploadURL: string;
}

/** The bucket's last answer. */
export interface BucketResponse<T = unknown> extends FarFetchResponse<T> {
  /** The key of the object, if `sign` gave one. */
  key?: string;
}

export interface BeforeSendContext {
  /** As the caller gave it. */
  url: string | URL | Request;
  /** What `fetch` will get; changes are sent. `headers` is absent when there are none. */
  fetchAPIOptions: Omit<RequestInit, 'headers'> & {
    method: string;
    headers?: Record<string, string>;
  };
  /** `{}` when there is none. */
  data: unknown;
  /** `{}` when there are none. */
  URLParams: object;
  files: FileInput | Record<string, FileInput>;
  errorMsg: string;
  errorMsgNoun: string;
  globalBeforeSend: boolean;
  globalAfterSend: boolean;
  defaultOptionsUsed: boolean;
}

export interface ErrorContext {
  error: unknown;
  /** `''` when no response came. */
  response: FarFetchResponse | '';
  userMessage: string;
  kind: ErrorKind;
}

/** Hooks get the client as `this`, and a promise that they return is awaited. */
export interface ClientOptions extends RequestOptions {
  /**
   * Joined to every URL that is not absolute.
   *
   * A URL is absolute if a slash follows its scheme, or if that is `http`, `https`, `data`, `blob`,
   * `file` or `about`. So `items:batchGet` is joined as a path, and `?page=2` as a query.
   *
   * `//example.com/x` is joined too. Where there is no page, a result that is not absolute is a
   * `TypeError`.
   */
  baseURL?: string | URL;
  /** Options worked out for each call. They override the defaults, and the call overrides them. */
  dynamicOptions?(this: FarFetch): Awaitable<RequestOptions | undefined | void>;
  /** Runs once before each call is sent. */
  beforeSend?(this: FarFetch, context: BeforeSendContext): unknown;
  /** Runs after each successful call. */
  afterSend?(this: FarFetch, response: FarFetchResponse): unknown;
  /** Runs once for a failed call that has `errorMsg` or `errorMsgNoun`, unless it was aborted. */
  errorHandler?(this: FarFetch, context: ErrorContext): unknown;
  /** Makes the `userMessage` from `errorMsgNoun`. */
  errorMsgTemplate?(
    this: FarFetch,
    context: { method: string; errorMsgNoun: string },
  ): Awaitable<string>;
}

/** One reason why a schema refused a value. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** The part of Standard Schema (zod, Valibot, ArkType) that FarFetch uses. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (
      value: unknown,
    ) => Awaitable<
      | { readonly value: Output; readonly issues?: undefined }
      | { readonly issues: readonly SchemaIssue[] }
    >;
  };
}

/** A failure, whose `kind` tells the type of `error` unless `mapError` has replaced it. */
export type SafeFailure =
  | { ok: false; kind: 'status' | 'decode' | 'validation' | 'limit'; error: FarFetchError }
  | { ok: false; kind: 'timeout'; error: DOMException }
  | { ok: false; kind: 'network' | 'abort' | 'usage' | 'callback'; error: unknown };

/** What `safe()` gives. */
export type SafeResult<T = unknown> = { ok: true; response: FarFetchResponse<T> } | SafeFailure;

export interface Abortable<T> extends Promise<T> {
  /** Rejects with `reason` (default: an `AbortError`) and closes the connection. */
  abort(reason?: unknown): void;
}

/**
 * A call. Its body methods read any content type, under the call's timeouts and limits.
 *
 * A body method still works once the response has come, but by then the retries have ended, and
 * `timeout` limits only a silence. Aborting the `signal` still stops an unread body, unless
 * `dedupe` has shared it or the browser lacks `AbortSignal.any`, as Safari did before 17.4.
 */
export interface Call<T = unknown, Result = FarFetchResponse<T>> extends Abortable<Result> {
  /** Aborts this call if it is pending, and makes it again. */
  retry(): Call<T, Result>;
  /** The body as JSON; `null` if it is empty. */
  json<Value = T>(): Abortable<Value>;
  /**
   * The body as JSON, validated. A refusal is a `FarFetchError` of the kind `validation`.
   *
   * The schema may be asynchronous. `abort()`, `signal` and `totalTimeout` end the call while it
   * runs.
   */
  json<Output>(schema: StandardSchema<Output>): Abortable<Output>;
  /** The body as text, by its byte order mark or `charset`. */
  text(): Abortable<string>;
  blob(): Abortable<Blob>;
  bytes(): Abortable<ReturnType<Uint8Array['slice']>>;
  arrayBuffer(): Abortable<ArrayBuffer>;
  formData(): Abortable<FormData>;
  /** The outcome as a value: never rejects. */
  safe(): Abortable<{ ok: true; response: Result } | SafeFailure>;
}

export interface ServerSentEvent {
  /** `'message'` unless the server named it. */
  event: string;
  data: string;
  /** The last id that the server sent, or `''`. */
  id: string;
}

/** The request that a `FarFetchError` is about. */
export interface FailedRequest {
  method: string;
  /** Query values are `[redacted]`. */
  url: string;
  /** How many requests the call sent. */
  attempts: number;
}

/** The most requests in flight among all the clients that have it as their `sharedLimit`. */
export class SharedLimit {
  constructor(requests: number);
  /** At least 1. */
  readonly requests: number;
  /** Keeps a plain object, which cannot be shared, from passing for one. */
  protected readonly identity: unknown;
}

/**
 * A failure that has a response. Without one, calls reject with the platform's own error.
 *
 * Giving both `data` and `URLParams` to a GET, HEAD or DELETE is the one `usage` error of this
 * class.
 */
export class FarFetchError<T = unknown> extends Error {
  /** Takes the message, or an object whose properties are copied. */
  constructor(details?: string | object);
  kind: ErrorKind;
  status: number;
  /** Absent only for the kind `usage`. */
  response: FarFetchResponse<T>;
  /** Absent only for the kind `usage`. */
  request: FailedRequest;
  /** For a 401 whose token refresh failed: why it failed. */
  cause?: unknown;
  /** The underlying error: a `FarFetchError` for `status`, the parser's error for `decode`. */
  error: unknown;
  /** For the kind `validation`. */
  issues?: readonly SchemaIssue[];
  /** For a bad NDJSON line; counts from 1. */
  line?: number;
}

/** The kind of an object that a call or a stream rejected with; `undefined` for anything else. */
export function errorKind(error: unknown): ErrorKind | undefined;

/**
 * Whether a call failed for its status. `T` is the JSON that you expect in the body, which is `null`
 * when something else came, such as a proxy's HTML page.
 */
export function isStatusError<T = unknown>(
  error: unknown,
): error is FarFetchError<T | null> & { kind: 'status' };

type Target = string | URL | Request;
type VerbOptions = Omit<RequestOptions, 'method'>;

/** An HTTP client. Its request methods never throw: bad options reject with a `TypeError`. */
export class FarFetch {
  constructor(options?: ClientOptions);

  baseURL: string | URL;
  /** Every client option that is not a property of its own. */
  defaultOptions: RequestOptions;
  dynamicOptions: ClientOptions['dynamicOptions'];
  beforeSend: ClientOptions['beforeSend'];
  afterSend: ClientOptions['afterSend'];
  errorMsgTemplate: ClientOptions['errorMsgTemplate'];
  /** The client's `errorHandler`, which you may call yourself. `undefined` if it was given none. */
  errorHandler?(context: Partial<ErrorContext>): unknown;

  /**
   * Makes a call; `T` types `responseJSON`. The verbs go through it, so a subclass can override it.
   *
   * A `Request` supplies its URL, method, headers, body, signal and settings. They override the
   * client's defaults, and the call's options override them. As with `fetch`, a `Request` may also
   * stand in place of the options, and then its URL is not used.
   *
   * WebKit lets no script read a `Request` whose form holds a file, so there its URL cannot be
   * changed, as by a query. Pass the `FormData` as `data` instead.
   */
  fetch<T = unknown>(url: Target, options?: RequestOptions): Call<T>;
  get<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  post<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  put<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  patch<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  delete<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  head<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  options<T = unknown>(url: Target, options?: VerbOptions): Call<T>;

  /**
   * Server-sent events. Connects when first read, and closes when the loop is left. A failure of
   * the first connection is thrown (`retry` applies to it); later ones are retried with backoff.
   *
   * `dynamicOptions`, `beforeSend` and `afterSend` run for each connection, and a passing failure
   * of `dynamicOptions` is one more failed connection. `cache` is `'no-store'` unless you set it.
   * An id that is not ASCII is sent back as UTF-8.
   *
   * So that an error can show what the server said, FarFetch waits up to two seconds for a JSON,
   * text or HTML body in place of the stream, and up to five for the body of a failing status.
   *
   * It asks for its own type in `Accept`, unless the call gives that header or the client's lists
   * such a type. A comment in the stream counts as a sign of life. Where a server's CORS rule
   * refuses `Last-Event-ID`, middleware can remove that header, or move the id to the query.
   */
  events(url: Target, options?: RequestOptions): AsyncGenerator<ServerSentEvent, void, void>;
  /**
   * One value for each line of JSON. Connects when first read, and closes when the loop is left.
   *
   * CRLF, a byte order mark, blank lines and a missing last newline are accepted. The content type
   * must mention `json`, or be `text/plain`, `application/octet-stream` or absent.
   * `application/json-seq` is a different format, and is refused. A function in `parsers` for the
   * response's type, or else for `application/json`, reads each line.
   */
  ndjson<T = unknown>(url: Target, options?: RequestOptions): AsyncGenerator<T, void, void>;

  /**
   * A resumable upload to a bucket. `abort()` pauses it, and `uploadId` continues it.
   *
   * A 403 or `ExpiredToken` gets one fresh signature before it counts. `SlowDown`,
   * `RequestTimeout`, `InternalError`, `ConditionalRequestConflict`, `OperationAborted`, XML that
   * is cut short and any passing error inside a 200 are tried again. If CORS hides `ETag`,
   * `ListParts` is asked for it.
   *
   * A refusal has the kind `status`, and names the operation and S3's `Code`. An answer that is not
   * S3's XML is `decode`, and one above 8 MiB is `limit`. The bucket's own answer, in
   * `error.response`, may quote a signature.
   */
  upload<T = unknown>(
    bucket: Bucket,
    file: Blob | ArrayBuffer | ArrayBufferView,
    options?: BucketUploadOptions,
  ): Call<T, BucketResponse<T>>;
  /**
   * A resumable upload by tus 1.0. `abort()` pauses it, and the option `uploadURL` continues it.
   *
   * The hooks run once for the whole upload. `timeout` bounds each request, and `totalTimeout` all
   * of them. Besides the statuses of `retry`, it recovers from a 423, and from a 409 unless that
   * answers its creation. It asks for the offset before it sends more, and takes a 403, 404 or 410
   * to that for an upload that is gone. A failing status for the last piece is final, unless it
   * blames the offset.
   *
   * Node's `fetch` copies each body in case of a redirect, so there pieces go with `redirect:
   * 'error'` until one meets a redirect. Your own `redirect` or `fetch` turns that off.
   */
  upload(
    endpoint: string | URL,
    file: Blob | ArrayBuffer | ArrayBufferView,
    options?: UploadOptions,
  ): Call<unknown, UploadResponse>;
  /** Deletes the upload `uploadId` with its parts. One that is already gone counts as deleted. */
  cancelUpload(bucket: Bucket, options?: VerbOptions): Call;
  /** Deletes an upload from the server. One that is already gone counts as deleted. */
  cancelUpload(uploadURL: string | URL, options?: CancelUploadOptions): Call;

  /** Merges into the client's options. Throws a `TypeError` for what cannot be merged. */
  setDefaultOptions(options: ClientOptions): void;
  /** A child client of the same class, with these options merged into a copy of the parent's. */
  extend(options?: ClientOptions): this;
  /** Adds middleware to the defaults, and returns the function that removes it. */
  use(middleware: Middleware): () => void;
  /** A stand-in for `fetch`: it runs the pipeline, reads no body and resolves for any status. */
  asFetch(): (input: Target, init?: RequestInit) => Promise<Response>;

  /** As `Promise.all`; the first failure aborts the other calls. */
  static all<const T extends readonly unknown[]>(
    calls: T,
  ): Abortable<{ -readonly [K in keyof T]: Awaited<T[K]> }>;
  static all<T>(calls: Iterable<T>): Abortable<Awaited<T>[]>;
  /** As `Promise.race`; the first call to settle aborts the others. */
  static race<const T extends readonly unknown[]>(calls: T): Abortable<Awaited<T[number]>>;
  static race<T>(calls: Iterable<T>): Abortable<Awaited<T>>;
}

export default FarFetch;

// Keeps the helper types above private.
export {};
