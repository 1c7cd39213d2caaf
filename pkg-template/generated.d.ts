// The modules that the build supplies.

/** wasm-bindgen's glue for the exports of `src/js`. */
declare module '#glue' {
  export function initSync(source: { module: BufferSource | WebAssembly.Module }): unknown;
  export function setErrorClass(errorClass: unknown): void;
  export function send(state: object): Promise<Response>;
  export function readBody(
    state: object,
    response: Response,
    method: string,
    schema: unknown,
  ): Promise<unknown>;
  export function openStream(state: object, isEvents: boolean): void;
  export function group(calls: unknown, isRace: boolean): Promise<unknown>;
  export function mergeClient(client: object, options: unknown): { defaultOptions: object };
  export function useMiddleware(client: object, middleware: unknown): () => void;
  export function isCallingGlobalFetch(): boolean;
}

/** The module as text; scripts/build/inline.js describes the code. */
declare module '#wasm-text' {
  const inlined: { text: string; decoder: number[] };
  export default inlined;
}

declare module '#wasm-module' {
  const module: WebAssembly.Module;
  export default module;
}

declare module '#wasm-address' {
  export default function address(): URL;
}
