import type * as Full from './index.js';
import type { BeforeSendContext, Call, ErrorContext, FarFetchResponse } from './index.js';

export { FarFetchError, errorKind, isStatusError } from './index.js';
export type {
  Abortable,
  BeforeSendContext,
  Call,
  ErrorContext,
  ErrorKind,
  FailedRequest,
  FarFetchResponse,
  FieldFormat,
  FileInput,
  HeadersOption,
  SafeFailure,
  SafeResult,
  SchemaIssue,
  StandardSchema,
} from './index.js';

type Awaitable<T> = T | PromiseLike<T>;

/** The options that mean the same in both entries, and have no client as `this`. */
type SharedOption =
  | keyof RequestInit
  | 'data'
  | 'dataAsBody'
  | 'URLParams'
  | 'paramFormats'
  | 'formFormat'
  | 'files'
  | 'filesFormat'
  | 'pathParams'
  | 'errorMsg'
  | 'errorMsgNoun'
  | 'globalBeforeSend'
  | 'globalAfterSend'
  | 'defaultOptionsUsed'
  | 'timeout'
  | 'totalTimeout'
  | 'maxResponseSize'
  | 'fetch'
  | 'duplex';

/** How arrays and objects are written in a query or a form. A function writes the whole query. */
export type QueryFormat =
  | Full.FieldFormat
  | ((this: FarFetch, params: Record<string, unknown>) => string | URLSearchParams);

/**
 * Options of a call, and defaults of a client. Retry, auth, middleware and the other options of
 * `far-fetch-wasm` are not in this entry. Add keys for `fetch` by declaration merging.
 */
export interface RequestOptions extends Pick<Full.RequestOptions, SharedOption> {
  /** Default `'json'`. */
  queryFormat?: QueryFormat | false;
  /** What counts as success. Default: 200 to 299. */
  validateStatus?: ((this: FarFetch, status: number) => Awaitable<boolean>) | false;
  /** Returns the error to throw instead; `undefined` keeps it. Runs after `errorHandler`. */
  mapError?: ((this: FarFetch, error: unknown) => unknown) | false;
}

/** Hooks get the client as `this`, and a promise that they return is awaited. */
export interface ClientOptions extends RequestOptions {
  /** Joined to every URL that is not absolute. */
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

type Target = string | URL | Request;
type VerbOptions = Omit<RequestOptions, 'method'>;

/** The client with data, files, hooks, errors, body methods, abort and timeouts. */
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

  /** Makes a call; `T` types `responseJSON`. The verbs go through it, so a subclass can override it. */
  fetch<T = unknown>(url: Target, options?: RequestOptions): Call<T>;
  get<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  post<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  put<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  patch<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  delete<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  head<T = unknown>(url: Target, options?: VerbOptions): Call<T>;
  options<T = unknown>(url: Target, options?: VerbOptions): Call<T>;

  /** Merges into the client's options. Throws a `TypeError` for what cannot be merged. */
  setDefaultOptions(options: ClientOptions): void;
  /** A child client of the same class, with these options merged into a copy of the parent's. */
  extend(options?: ClientOptions): this;
}

export default FarFetch;

// Keeps the helper types above private.
export {};
