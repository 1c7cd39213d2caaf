// The options that an operation decides.

import type { FieldFormat } from '../index.js';
import type { BodyOptions } from './body.js';
import type { Member } from './description.js';
import type { Fields, Group } from './fields.js';

/** The options of a plain call, less those that are typed here or would go round the types. */
export type OtherOptions<Options> = Omit<
  Options,
  | 'method'
  | 'pathParams'
  | 'URLParams'
  | 'paramFormats'
  | 'headers'
  | 'data'
  | 'dataAsBody'
  | 'files'
  | keyof Refused
> &
  Refused;

type Refused = {
  /** Give it as `data`. */
  body?: undefined;
  /** `false` would drop the spelling of lists with the other defaults. */
  defaultOptionsUsed?: true;
};

/** `Supplied` names the parameters that the client adds by itself. */
export type DescribedOptions<Operation, M, Supplied, Given> = Only<
  'pathParams',
  Segments<Described<Operation, 'path', Supplied>>
> &
  Only<'URLParams', Fields<Described<Operation, 'query', Supplied>>> & {
    paramFormats?: Formats<Described<Operation, 'query', Supplied>>;
  } & Headers<Described<Operation, 'header', Supplied | IgnoredHeader>> &
  BodyOptions<Operation, M, Given>;

type Described<Operation, Place, Supplied> = Optional<
  Member<Member<Operation, 'parameters'>, Place>,
  Supplied
>;

type Optional<Values, Names> = [keyof Values & Names] extends [never]
  ? Values
  : Values extends unknown
    ? Omit<Values, keyof Values & Names> & Partial<Pick<Values, keyof Values & Names>>
    : never;

type Only<Name extends string, Values> = [Values] extends [never]
  ? { [Key in Name]?: undefined }
  : Group<Name, Values>;

type Formats<Values> = [Values] extends [never]
  ? undefined
  : { [Name in keyof Values]?: FieldFormat | false } | false;

/** An object, or a list in a style other than commas, is given as text. */
type Segments<Values> = { [Name in keyof Values]: Segment<Values[Name]> };
type Segment<Value> = Value extends null
  ? never
  : Value extends readonly (infer Item)[]
    ? readonly Segment<Item>[] | string
    : Value extends object
      ? string
      : Value;

/** OpenAPI says to ignore parameters of these names. */
type IgnoredHeader = Cased<'Accept' | 'Authorization' | 'Content-Type'>;
type Cased<Name extends string> = Name | Lowercase<Name>;

/** Descriptions seldom list every header, so others may stand beside theirs. */
type Headers<Values> = Group<
  'headers',
  ([Values] extends [never] ? unknown : Fields<Values>) & Record<string, any>
>;

// Keeps the helper types above private.
export {};
