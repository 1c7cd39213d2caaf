import type { FarFetch as CoreClient } from '../core.js';
import type { FarFetch, RequestOptions } from '../index.js';
import type {
  AnyClient,
  ApiOf,
  OptionsAt,
  PathsWith,
  PlainOf,
  TypedMethods,
  TypedStreams,
} from './client.js';
import type { Method, OperationAt } from './description.js';
import type { JSONBlob, JSONText } from './fields.js';
import type { Parsed, Rejected } from './response.js';

export type { JSONBlob, JSONText } from './fields.js';
export type { TypedCall, TypedError, TypedResponse } from './response.js';

/** A client whose calls are checked against `Paths`. Its other members are those of `Client`. */
export type TypedClient<
  Paths,
  Supplied extends string = never,
  Client extends AnyClient = FarFetch,
> = Omit<Client, Method | 'fetch' | 'extend' | 'events' | 'ndjson'> &
  TypedMethods<ApiOf<Paths, Supplied, Client['defaultOptions']>, Client> &
  (Client extends FarFetch
    ? TypedStreams<ApiOf<Paths, Supplied, Client['defaultOptions']>>
    : unknown);

/**
 * A child of `client` that is typed by `Paths`, the `paths` that openapi-typescript writes. It repeats
 * a key for each item of a list, unless `client` has chosen a `queryFormat`, `formFormat` or
 * `filesFormat`. Each of those holds apart from the others.
 *
 * `Supplied` names required parameters that the client adds by itself, and `Client` is your subclass.
 */
export function typed<Paths, Supplied extends string = never, Client extends FarFetch = FarFetch>(
  client: Client,
): TypedClient<Paths, Supplied, Client>;
/** The same, for a client of the core entry. */
export function typed<
  Paths,
  Supplied extends string = never,
  Client extends CoreClient = CoreClient,
>(client: Client): TypedClient<Paths, Supplied, Client>;

/** The same client with its plain types, for a URL or a body that the description lacks. */
export function untyped<Typed extends AnyClient>(client: Typed): PlainOf<Typed>;

/** An object in a multipart body, as a field of JSON text. */
export function jsonText<const Value>(value: Value): JSONText<Value>;

/** An object in a multipart body, as a file of the type `application/json`. */
export function jsonBlob<const Value>(value: Value): JSONBlob<Value>;

/** The paths that have the method `M`. */
export type PathOf<Paths, M extends Method> = PathsWith<Paths, M>;

/** The options of an operation, for a function that passes them on. None of them changes its result. */
export type OptionsOf<Paths, M extends Method, Path extends keyof Paths> = OptionsAt<
  ApiOf<Paths, never, Omit<RequestOptions, 'validateStatus' | 'responseType'>>,
  Path,
  M,
  {}
>;

/** What `json()` gives for an operation. */
export type JSONOf<Paths, M extends Method, Path extends keyof Paths> = Parsed<
  OperationAt<Paths, Path, M>,
  M,
  {}
>;

/** What an operation rejects with when it fails for its status. */
export type ErrorOf<Paths, M extends Method, Path extends keyof Paths> = Rejected<
  OperationAt<Paths, Path, M>,
  M,
  {}
>;

// Keeps the helper types above private.
export {};
