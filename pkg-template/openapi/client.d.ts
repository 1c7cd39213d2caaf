// The methods of a typed client.

import type { ServerSentEvent } from '../index.js';
import type { AnyType, Member, Method, OperationAt, Read } from './description.js';
import type { DescribedOptions, OtherOptions } from './options.js';
import type { Parsed, Rejected, Resolved, Streamed, TypedCall } from './response.js';

/** One of any entry. */
export type AnyClient = { defaultOptions: object; extend(options?: never): unknown };

/** What the options of every call of one client depend on. */
export type Api = { paths: unknown; supplied: string; options: unknown };

export type ApiOf<Paths, Supplied extends string, Options> = {
  paths: Paths;
  supplied: Supplied;
  options: OtherOptions<Options>;
};

/** The methods among `M` that `Path` has, with a success of the media type `Type` if one is named. */
type MethodsAt<Paths, Path, M, Type> = M extends unknown
  ? [OperationAt<Paths, Path, M>] extends [never]
    ? never
    : string extends Type
      ? M
      : [Streamed<OperationAt<Paths, Path, M>, Type>] extends [never]
        ? never
        : M
  : never;

export type PathsWith<Paths, M, Type = string, Path = keyof Paths> = Path extends unknown
  ? [MethodsAt<Paths, Path, M, Type>] extends [never]
    ? never
    : Path
  : never;

type IsKnown<Paths, Path, M, Type> = [Path] extends [PathsWith<Paths, M, Type, Path>]
  ? true
  : false;

/**
 * `Path` if it can be called, and else the paths that can. As a constraint, that list would be made
 * for every description, and a wrong path would be reported as a wrong number of arguments.
 */
type Checked<Paths, Path, M, Type = string> =
  IsKnown<Paths, Path, M, Type> extends true ? Path : PathsWith<Paths, M, Type>;

/** A path or a method that may be one of several needs options that suit them all. */
export type OptionsAt<A extends Api, Path, M, Given> =
  Receivers<A, Path, M, Given> extends (options: infer Options) => void
    ? Options & A['options']
    : never;

type Receivers<A extends Api, Path, M, Given> = Path extends unknown
  ? M extends unknown
    ? (options: DescribedOptions<OperationAt<A['paths'], Path, M>, M, A['supplied'], Given>) => void
    : never
  : never;

/** The arguments after the path. */
type Rest<Options> = {} extends Options ? [options?: Options] : [options: Options];

/**
 * Those after a wrong path, which is then the only error. `Given` is inferred from this branch of any
 * call. The other one does not hold it, and so still refuses a misspelt key.
 */
type Unchecked<Given> = [options?: { [Key in keyof Given]: Given[Key] }];

type VerbRest<A extends Api, Path, M, Given> =
  IsKnown<A['paths'], Path, M, string> extends true
    ? Rest<OptionsAt<A, Path, M, Given>>
    : Unchecked<Given>;

type CallOf<Operation, M, Given> = TypedCall<
  Resolved<Operation, M, Given>,
  Parsed<Operation, M, Given>,
  Rejected<Operation, M, Given>
>;

export interface Verb<A extends Api, M> {
  <Path extends string, const Given = {}>(
    path: Checked<A['paths'], Path, M>,
    ...options: VerbRest<A, Path, M, Given>
  ): CallOf<OperationAt<A['paths'], Path, M>, M, Given>;
}

type MethodIn<Given> =
  Lowercase<Member<Given, 'method'> & string> | (Given extends { method: string } ? never : 'get');

type OperationIn<A extends Api, Path, Given> = OperationAt<A['paths'], Path, MethodIn<Given>>;

/** For `fetch()` and the streams, which have the method among their options. */
type RestWithMethod<A extends Api, Path, Type, Given> =
  IsKnown<A['paths'], Path, Method, Type> extends true
    ? Rest<WithMethod<A, Path, MethodsAt<A['paths'], Path, Method, Type>, Given>>
    : Unchecked<Given>;

type WithMethod<A extends Api, Path, Allowed, Given> = [MethodIn<Given>] extends [Allowed]
  ? OptionsAt<A, Path, MethodIn<Given>, Given> & { method?: Spelt<Allowed> }
  : { [option: string]: unknown; method: Spelt<Allowed> };

type Spelt<M> = M extends string ? Uppercase<M> | M : never;

type EventsType = 'text/event-stream' | AnyType;
type LinesType = `${string}${'ndjson' | 'jsonl' | 'jsonlines' | 'stream+json'}` | AnyType;

/** Descriptions give the schema of one line, or that of a list of them, or call the body text. */
type Line<Schema> = Schema extends readonly (infer Item)[]
  ? Read<Item>
  : string extends Schema
    ? unknown
    : Read<Schema>;

declare const plain: unique symbol;

/** What every typed client has. */
export interface TypedMethods<A extends Api, Client extends AnyClient> {
  get: Verb<A, 'get'>;
  post: Verb<A, 'post'>;
  put: Verb<A, 'put'>;
  patch: Verb<A, 'patch'>;
  delete: Verb<A, 'delete'>;
  head: Verb<A, 'head'>;
  options: Verb<A, 'options'>;
  /** Takes `method` as an option. */
  fetch<Path extends string, const Given = {}>(
    path: Checked<A['paths'], Path, Method>,
    ...options: RestWithMethod<A, Path, string, Given>
  ): CallOf<OperationIn<A, Path, Given>, MethodIn<Given>, Given>;
  /** A child client with the same types, and these options merged into a copy of the parent's. */
  extend(options?: Parameters<Client['extend']>[0]): this;
  /** Exists only in the types, for `untyped()`. */
  readonly [plain]: Client;
}

export type PlainOf<Typed> = Member<Typed, typeof plain>;

/** What the core entry lacks. */
export interface TypedStreams<A extends Api> {
  /** Server-sent events, from an operation that is described as `text/event-stream`. */
  events<Path extends string, const Given = {}>(
    path: Checked<A['paths'], Path, Method, EventsType>,
    ...options: RestWithMethod<A, Path, EventsType, Given>
  ): AsyncGenerator<ServerSentEvent, void, void>;
  /** One value for each line, from an operation that is described as NDJSON or JSON Lines. */
  ndjson<Path extends string, const Given = {}>(
    path: Checked<A['paths'], Path, Method, LinesType>,
    ...options: RestWithMethod<A, Path, LinesType, Given>
  ): AsyncGenerator<Line<Streamed<OperationIn<A, Path, Given>, LinesType>>, void, void>;
}

// Keeps the helper types above private.
export {};
