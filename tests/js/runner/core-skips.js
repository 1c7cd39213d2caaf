/** The titles of the tests, among the specs that the core entry runs, that use a feature it lacks. */
export const NEED_THE_DEFAULT_ENTRY = [
  /^aborting by .* during (the wait for a token|middleware|backoff|refresh)$/,
  /^aborting by .* a body that was left unread$/,
  /^aborting works from inside one of the call's own callbacks$/,
  /^aborting from inside (auth.bearer|middleware|onUploadProgress) sends nothing$/,
  /^the client extend leaves the parent unaffected$/,
  /^errorHandler runs for the kind callback$/,
  /^an HTTP failure names the method, path and status, and no secret$/,
  /^a Request as the url has its body replayed on a retry$/,
  /^the response parsers /,
  /^the transport may give a stand-in to every feature that reads a body$/,
  /^timeouts and retries do not count /,
  /^a payload in the wrong place .*(asFetch\(\)|XMLHttpRequest too|middleware)$/,
  /^stringify /,
  / once for a call of several attempts/,
  / with responseType: 'stream'$/,
];
