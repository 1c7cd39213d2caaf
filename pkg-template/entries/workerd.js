// workerd cannot compile bytes, so it imports the module.

import module from '#wasm-module';
import { loadOnFirstUse, start } from '../engine.js';

export * from '#client';
export { FarFetch as default } from '#client';
export { FarFetchError, errorKind, isStatusError } from '../error.js';

loadOnFirstUse(() => start(() => module));
