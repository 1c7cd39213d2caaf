// The modules that the build supplies.

/** wasm-bindgen's glue for the exports of `src/js`. Each call makes it anew, for a new instance. */
declare module '#glue' {
  export interface Task {
    poll(job: object): void;
    abort(reason: unknown): void;
    free(): void;
  }

  /** A method frees its receiver. The core has those down to `merge`. */
  class FarFetch {
    static connect(shell: object): void;
    static isPayload(options: unknown): boolean;
    static readBody(state: object, method: string, schema: unknown, earlier: unknown): Task;
    static buffer(response: Response, terms: object): Task;
    static unreadResponse(answer: object): Response;
    constructor(client: object);
    send(state: object): Task;
    merge(options: unknown): Task;

    static isCallingGlobalFetch(): boolean;
    sendAsFetch(state: object): Task;
    upload(state: object, target: unknown, file: unknown): Task;
    cancelUpload(state: object, target: unknown): Task;
    stream(state: object, sink: object, isEvents: boolean): Task;
  }

  export interface Glue {
    initSync(source: { module: BufferSource | WebAssembly.Module }): unknown;
    FarFetch: typeof FarFetch;
  }

  export default function createGlue(): Glue;
}

/** `full-client.js` or `core-client.js`. */
declare module '#client' {
  export const FarFetch: typeof import('./client.js').Client;
}

/** The module as text; scripts/build/inline.js describes the code. */
declare module '#wasm-text' {
  export const text: string;
  export const table: number[];
  export const length: number;
  export const first: number;
  export const codes: number;
  export const escapes: number;
}

declare module '#wasm-module' {
  const module: WebAssembly.Module;
  export default module;
}

declare module '#wasm-address' {
  export default function address(): URL;
}
