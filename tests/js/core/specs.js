// The specs of what the core entry has, which is all that the original package does.
import '../specs/abort.js';
import '../specs/bodies.js';
import '../specs/call.js';
import '../specs/client.js';
import '../specs/differential.js';
import '../specs/error-handler.js';
import '../specs/errors.js';
import '../specs/files.js';
import '../specs/headers.js';
import '../specs/hooks.js';
import '../specs/options.js';
import '../specs/query.js';
import '../specs/request-input.js';
import '../specs/responses.js';
import '../specs/timeouts.js';
import '../specs/transports.js';
import '../specs/urls.js';
