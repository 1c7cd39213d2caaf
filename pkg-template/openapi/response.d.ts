// What a call of an operation gives.

import type {
  Abortable,
  Call,
  FarFetchError,
  FarFetchResponse,
  SafeFailure,
  StandardSchema,
} from '../index.js';
import type {
  AnyType,
  ContentOf,
  Essence,
  HeaderIn,
  JSONType,
  Member,
  Read,
} from './description.js';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type AsNumber<Text> = Text extends `${infer Value extends number}` ? Value : never;
type Hundred<First extends string> = AsNumber<`${First}${Digit}${Digit}`>;

// They are spelt out because `number` would be left over by every test of a status.
type SuccessStatus = Hundred<'2'>;
/** 0 is that of an opaque response. */
type FailureStatus = 0 | Hundred<'3' | '4' | '5'>;

type SuccessKey = SuccessStatus | '2XX' | '2xx';

/** The statuses that a key of `responses` stands for. One that has a key of its own is in no range. */
type Statuses<Key, Keys> = Key extends number
  ? Key
  : Key extends `${infer First}${'XX' | 'xx'}`
    ? Exclude<Hundred<First>, Keys>
    : never;

/** One status or several, with their schemas by media type. */
type Outcome<Status = number, Content = unknown> = { status: Status; content: Content };

type Described<Responses, Key> = Key extends keyof Responses
  ? Outcome<Statuses<Key, keyof Responses>, ContentOf<Responses[Key]>>
  : never;

type ByDefault<Responses, Status> = Outcome<
  Status,
  'default' extends keyof Responses ? ContentOf<Responses['default']> : Record<AnyType, unknown>
>;

/** `default` describes successes only where nothing else does. */
type Successes<Responses, Key = Extract<keyof Responses, SuccessKey>> = [Key] extends [never]
  ? ByDefault<Responses, SuccessStatus>
  : Described<Responses, Key>;

type Failures<Responses, Key = Exclude<keyof Responses, SuccessKey | 'default'>> =
  Described<Responses, Key> | ByDefault<Responses, Exclude<FailureStatus, Statuses<Key, never>>>;

/** The media types that can come: none without a body, and else that of `Accept` if it is described. */
type Arriving<Each, M, Accept> =
  Each extends Outcome<infer Status, infer Content>
    ? Outcome<
        Status,
        M extends 'head'
          ? {}
          : [Status] extends [204 | 205 | 304]
            ? {}
            : [Accept & keyof Content] extends [never]
              ? Content
              : Pick<Content, Accept & keyof Content>
      >
    : never;

/** What is parsed as JSON, and `Other` for each other media type. An empty body is `null`. */
type JSONIn<Content, Other, Type = keyof Content> = [keyof Content] extends [never]
  ? null
  : Type extends JSONType & keyof Content
    ? Read<Content[Type]>
    : Type extends AnyType
      ? unknown
      : Other;

type TextIn<Content> = [keyof Content & ('text/plain' | AnyType)] extends [never]
  ? null
  : string | null;

/** A response whose `status` tells its body. */
export interface TypedResponse<
  Status extends number,
  Value,
  Text extends string | null,
> extends FarFetchResponse<Value> {
  readonly status: Status;
  responseText: Text;
}

/** A failure of the kind `status`, whose `status` tells the body of its `response`. */
export interface TypedError<Status extends number, Value> extends FarFetchError<Value> {
  kind: 'status';
  status: Status;
  response: TypedResponse<Status, Value, string | null>;
}

/** A proxy can answer with a page of its own. */
type FailureJSON<Content> = JSONIn<Content, null> | null;

/** `Unread` is `null` where the body is left for the caller to read. */
type AsResponse<Each, Unread> =
  Each extends Outcome<infer Status extends number, infer Content>
    ? [Status] extends [SuccessStatus]
      ? TypedResponse<Status, JSONIn<Content, null> | Unread, TextIn<Content>>
      : TypedResponse<Status, FailureJSON<Content>, string | null>
    : never;

type AsError<Each> =
  Each extends Outcome<infer Status extends number, infer Content>
    ? TypedError<Status, FailureJSON<Content>>
    : never;

/** `json()` rejects a body that is not JSON, so other types count only where no JSON is described. */
type AsJSON<Each> =
  Each extends Outcome<number, infer Content>
    ? JSONIn<Content, [keyof Content & JSONType] extends [never] ? unknown : never>
    : never;

type If<Given, Option, Then> = [Exclude<Member<Given, Option>, false>] extends [never]
  ? never
  : Then;

type Side<Responses, M, Given, IsSuccess> = Arriving<
  IsSuccess extends true ? Successes<Responses> : Failures<Responses>,
  M,
  Essence<HeaderIn<Given, 'accept'>>
>;

/** With `validateStatus` on the call, any status may end on either side. */
type Ending<Operation, M, Given, IsSuccess> = Operation extends { responses: infer Responses }
  ? Side<Responses, M, Given, IsSuccess | If<Given, 'validateStatus', boolean>>
  : never;

export type Resolved<Operation, M, Given> = AsResponse<
  Ending<Operation, M, Given, true>,
  If<Given, 'responseType', null>
>;

export type Rejected<Operation, M, Given> = AsError<Ending<Operation, M, Given, false>>;

export type Parsed<Operation, M, Given> = AsJSON<Ending<Operation, M, Given, true>>;

/** The schemas of the successes that have one of these media types. */
export type Streamed<Operation, Type> = SchemaIn<Ending<Operation, 'get', {}, true>, Type>;
type SchemaIn<Each, Type> =
  Each extends Outcome<number, infer Content> ? Content[keyof Content & Type] : never;

type BodyMethod = 'text' | 'blob' | 'bytes' | 'arrayBuffer' | 'formData';

/** A call that resolves to `Result`, has `Value` as its JSON, and fails for a status with `Failure`. */
export interface TypedCall<Result, Value, Failure>
  extends Abortable<Result>, Pick<Call, BodyMethod> {
  /** Aborts this call if it is pending, and makes it again. */
  retry(): this;
  /** The body as JSON, validated. A refusal is a `FarFetchError` of the kind `validation`. */
  json<Output>(schema: StandardSchema<Output>): Abortable<Output>;
  /** The body as JSON; `null` if it is empty. */
  json(): Abortable<Value>;
  /** The outcome as a value: never rejects. For the kind `status`, `error.status` tells the body. */
  safe(): Abortable<
    | { ok: true; response: Result }
    | { ok: false; kind: 'status'; error: Failure }
    | OtherThanStatus<SafeFailure>
  >;
}

type OtherThanStatus<Each> = Each extends { kind: infer Kind; error: infer Thrown }
  ? { ok: false; kind: Exclude<Kind, 'status'>; error: Thrown }
  : never;

// Keeps the helper types above private.
export {};
