import type FarFetch from 'far-fetch-wasm';

/** `ff` has the base URL of the server that a file's description is about. */
export type Checks = Record<string, (ff: FarFetch) => Promise<void>>;

/** Compiles only if `expected` has the type of `actual`, and passes only if they are equal. */
export function same<T>(actual: T, expected: NoInfer<T>): void;
export function fail(): never;
