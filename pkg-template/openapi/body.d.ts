// The options that make a body. Types are gone when a call runs, so the call itself has to name any
// media type but JSON. These types demand that of it.

import type {
  AnyType,
  ContentOf,
  Essence,
  HeaderIn,
  JSONType,
  Member,
  Written,
} from './description.js';
import type { Fields, Multipart } from './fields.js';

type Form = 'application/x-www-form-urlencoded';
type FormWithFiles = 'multipart/form-data';

type NoBody = { data?: undefined; files?: undefined };

/** `Given` is the call's options, which choose among the described media types. */
export type BodyOptions<
  Operation,
  M,
  Given,
  Content = ContentOf<Member<Operation, 'requestBody'>>,
> = [keyof Content] extends [never]
  ? NoBody
  : | Sendable<M, WithOrWithoutFiles<Content, Given>>
    | (Operation extends { requestBody: {} } ? never : NoBody);

type Sendable<M, Body> = M extends 'get' | 'head'
  ? { /** `fetch` cannot send a body with this method. */ data: never }
  : M extends 'delete'
    ? Body & { /** Without this, the `data` of a DELETE would be its query. */ dataAsBody: true }
    : Body;

/** `files` that may be `undefined` may make no multipart body, so the rest must suit both cases. */
type WithOrWithoutFiles<Content, Given> = [Member<Given, 'files'>] extends [never]
  ? Chosen<Content, Given>
  : undefined extends Given['files' & keyof Given]
    ? FilesOptional<Chosen<Content, Given>> & ButFiles<Chosen<Content, Omit<Given, 'files'>>>
    : Chosen<Content, Given>;

type FilesOptional<Body> = Body extends { files?: infer Files }
  ? ButFiles<Body> & { files?: Files | undefined }
  : never;

type ButFiles<Body> = Body extends unknown ? Omit<Body, 'files'> : never;

type Chosen<Content, Given, Type = TypeSent<Given>> = [Type] extends [keyof Content]
  ? Payload<Type, Content[Type], Given>
  : { [Type in keyof Content]: Payload<Type, Content[Type], {}> & Naming<Type> }[keyof Content];

type TypeSent<Given, Named = HeaderIn<Given, 'content-type'>> = [Named] extends [never]
  ? [Member<Given, 'files'>] extends [never]
    ? 'application/json'
    : FormWithFiles
  : Essence<Named>;

/** A `Blob` brings a type of its own. */
type Naming<Type> = Type extends AnyType ? unknown : { headers: { 'Content-Type': Type } };

type Payload<Type, Schema, Given> = Type extends FormWithFiles
  ? Multipart<Written<Schema>, Member<Given, 'files'>>
  : { data: Data<Type, Written<Schema>>; files?: undefined };

/** `null` would send no body at all. */
type Data<Type, Schema> = Type extends JSONType
  ? NonNullable<Schema>
  : Type extends Form
    ? Fields<NonNullable<Schema>>
    : Type extends AnyType
      ? Blob
      : Unencoded<Schema>;

/** FarFetch writes no other media type, so of its schema only an `enum` of texts can be checked. */
type Unencoded<Schema> = [Schema] extends [string]
  ? string extends Schema
    ? TextOrBytes
    : Schema
  : TextOrBytes;

type TextOrBytes = string | Blob | ArrayBuffer | ArrayBufferView | ReadableStream;

// Keeps the helper types above private.
export {};
