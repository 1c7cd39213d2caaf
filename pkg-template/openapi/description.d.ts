// Reads the `paths` type. openapi-typescript 7 writes what is absent as `key?: never`, and 6 leaves it out.

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete' | 'head' | 'options';

/** `never` if it is absent. */
export type Member<Owner, Key> = Key extends keyof Owner ? NonNullable<Owner[Key]> : never;

export type OperationAt<Paths, Path, M> = Member<
  Member<Paths, Path extends keyof Paths ? Path : WithoutPlus<Path>>,
  M
>;

/** A description cannot say that a parameter keeps its slashes, so the call writes `{+name}`. */
type WithoutPlus<Path> = Path extends `${infer Start}{+${infer Rest}`
  ? `${Start}{${WithoutPlus<Rest>}`
  : Path;

/** A media type without its parameters. */
export type Essence<Type> = Type extends `${infer Start};${string}` ? Start : Type;

export type JSONType = 'application/json' | 'text/json' | `${string}+json`;

/** Stands for a range, such as that of all images. */
export type AnyType = '*/*';

/** The schemas of a request body or a response by media type. It has no keys if there is no body. */
export type ContentOf<Body, Content = Member<Body, 'content'>> = [Content] extends [never]
  ? {}
  : { [Type in keyof Content as Meant<Type, Content[Type]>]: Content[Type] };

/** Spring, among others, describes JSON by a range. */
type Meant<Type, Schema> = Type extends `${string}*${string}`
  ? Blob extends Schema
    ? AnyType
    : string extends Schema
      ? AnyType
      : 'application/json'
  : Essence<Type>;

/** What needs no look inside. openapi-typescript's `transform` may have put the classes there. */
export type Leaf =
  string | number | boolean | bigint | null | undefined | Date | Blob | ArrayBufferView;

/** How `--read-write-markers` marks `readOnly` and `writeOnly`. */
type ReadOnly<Value = unknown> = { readonly $read: Value };
type WriteOnly<Value = unknown> = { readonly $write: Value };

type KeyUnless<Marker, Key, Value> = 0 extends 1 & Value
  ? Key
  : [NonNullable<Value>] extends [never]
    ? Key
    : NonNullable<Value> extends Marker
      ? never
      : Key;

/** As opposed to a tuple. A list may hold itself, and only `Item[]` is worked out lazily. */
type IsList<Items extends readonly unknown[]> = Items[number][] extends Items ? true : false;

/** A schema as a request has it. */
export type Written<Schema> = Schema extends Leaf
  ? Schema
  : Schema extends WriteOnly<infer Value>
    ? Written<Value>
    : Schema extends readonly unknown[]
      ? IsList<Schema> extends true
        ? readonly Written<Schema[number]>[]
        : { readonly [Index in keyof Schema]: Written<Schema[Index]> }
      : Schema extends object
        ? { [Key in keyof Schema as KeyUnless<ReadOnly, Key, Schema[Key]>]: Written<Schema[Key]> }
        : Schema;

/** A schema as a response has it. */
export type Read<Schema> = Schema extends Leaf
  ? Schema
  : Schema extends ReadOnly<infer Value>
    ? Read<Value>
    : Schema extends readonly unknown[]
      ? IsList<Schema> extends true
        ? Read<Schema[number]>[]
        : { [Index in keyof Schema]: Read<Schema[Index]> }
      : Schema extends object
        ? { [Key in keyof Schema as KeyUnless<WriteOnly, Key, Schema[Key]>]: Read<Schema[Key]> }
        : Schema;

/** The value that a call's options give to the header `Name`, in whatever case. Else `never`. */
export type HeaderIn<Given, Name> = ValueNamed<Member<Given, 'headers'>, Name>;

type ValueNamed<Headers, Name, Key = keyof Headers> = Key extends string
  ? Lowercase<Key> extends Name
    ? Member<Headers, Key>
    : never
  : never;

// Keeps the helper types above private.
export {};
