// The fields of a query, a form and a multipart body.

import type { Leaf } from './description.js';

/** `Values` as the option `Name`, which is optional if all of them are. */
export type Group<Name extends string, Values> = {} extends Values
  ? { [Key in Name]?: Values | undefined }
  : { [Key in Name]: Values };

/** An optional field may be `undefined`, which leaves it out. */
type Absent<Value> = undefined extends Value ? undefined : never;

/** Those of a query or a form. */
export type Fields<Schema> = { [Key in keyof Schema]: Field<Schema[Key]> | Absent<Schema[Key]> };

type Field<Value> = Value extends Leaf
  ? Value
  : Value extends readonly (infer Item)[]
    ? readonly Field<Item>[]
    : Value extends object
      ? Fields<Value>
      : Value;

/** What `jsonText()` gives. */
export type JSONText<Value> = string & { readonly '~json': Value };

/** What `jsonBlob()` gives. */
export interface JSONBlob<Value> extends Blob {
  readonly '~json': Value;
}

/** A binary field may stand in `data` or in `files`. `GivenFiles` is what the call has in the latter. */
export type Multipart<Schema, GivenFiles> = Schema extends unknown
  ? [GivenFiles] extends [never]
    ? { data: Parts<Schema>; files?: undefined }
    : Group<'data', Parts<Without<Schema, keyof GivenFiles>, Binary<Schema>>> & {
        files: FilesNamed<Files<Schema>, keyof GivenFiles>;
      }
  : never;

/**
 * The type that `format: binary` has in a schema. Unless it is told to write `Blob`,
 * openapi-typescript writes `string`, and then any text may be meant as a file.
 */
type Binary<Schema> = [Extract<Items<Schema[keyof Schema]>, Blob>] extends [never] ? string : Blob;

type Items<Value> = Value extends readonly (infer Item)[] ? Item : Value;

type Without<Schema, Keys> = { [Key in keyof Schema as Exclude<Key, Keys>]: Schema[Key] };

type Parts<Schema, Bytes = Binary<Schema>> = {
  [Key in keyof Schema]: Part<Schema[Key], Bytes> | Absent<Schema[Key]>;
};

/** OpenAPI sends an object as one part of JSON, where FarFetch would write a field for each key. */
type Part<Value, Bytes> = Value extends Leaf
  ? Exclude<Value, Blob> | AsFile<Value, Bytes>
  : Value extends readonly (infer Item)[]
    ? readonly Part<Item, Bytes>[]
    : Value extends object
      ? JSONText<Value> | JSONBlob<Value>
      : Value;

type AsFile<Value, Bytes> = Value extends Blob ? Blob : Bytes extends Value ? Blob : never;

type FileField<Value, Bytes> = Value extends readonly (infer Item)[]
  ? [AsFile<Item, Bytes>] extends [never]
    ? never
    : ArrayLike<Blob>
  : AsFile<Value, Bytes> | (unknown extends Value ? ArrayLike<Blob> : never);

type Files<Schema, Bytes = Binary<Schema>> = {
  [Key in keyof Schema as [FileField<Schema[Key], Bytes>] extends [never] ? never : Key]:
    FileField<Schema[Key], Bytes> | (undefined extends Schema[Key] ? null | undefined : never);
};

/** A required field that has left `data` is required here. */
type FilesNamed<All, Names> = Pick<All, Names & keyof All> & Partial<All>;

// Keeps the helper types above private.
export {};
