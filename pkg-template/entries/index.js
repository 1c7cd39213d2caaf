// The default entry and the core: the module is inlined, and compiled on first use.

import { loadOnFirstUse, start } from '../engine.js';
import { inlinedModule } from '../inlined.js';

export * from '#client';
export { FarFetch as default } from '#client';
export { FarFetchError, errorKind, isStatusError } from '../error.js';

loadOnFirstUse(() => start(inlinedModule));
