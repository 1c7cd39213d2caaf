// Runs the specs of what the core entry has, which includes all that the original package does.
import { NEED_THE_DEFAULT_ENTRY } from '../runner/core-skips.js';

beforeEach(function skipOtherFeatures() {
  if (NEED_THE_DEFAULT_ENTRY.some((title) => title.test(this.currentTest.fullTitle()))) this.skip();
});

// A static import of a module with no exports would be dropped, as the package has no side effects.
await import('../specs/abort.js');
await import('../specs/bodies.js');
await import('../specs/byte-fields.js');
await import('../specs/call.js');
await import('../specs/cases.js');
await import('../specs/client.js');
await import('../specs/content-type.js');
await import('../specs/differential.js');
await import('../specs/error-handler.js');
await import('../specs/errors.js');
await import('../specs/files.js');
await import('../specs/headers.js');
await import('../specs/home.js');
await import('../specs/hooks.js');
await import('../specs/inherited-options.js');
await import('../specs/input-limits.js');
await import('../specs/json-data.js');
await import('../specs/misplaced-options.js');
await import('../specs/options.js');
await import('../specs/path-params.js');
await import('../specs/query.js');
await import('../specs/request-input.js');
await import('../specs/responses.js');
await import('../specs/slow-schemas.js');
await import('../specs/timeouts.js');
await import('../specs/transports.js');
await import('../specs/unseen-responses.js');
await import('../specs/urls.js');
await import('../specs/yielding-defaults.js');
