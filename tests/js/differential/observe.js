import { OK, script } from '../helpers/server.js';

/**
 * Runs a scenario through one library, and returns all that the server, the caller and the hooks saw.
 * A scenario has `call(ff, context)`, and may have the server's `reply` and `client(context)` options.
 */
export async function observe({ default: FarFetch, FarFetchError }, { reply = OK, client, call }) {
  const endpoint = await script(reply);
  const notes = [];
  const context = {
    base: endpoint.url,
    note: (value) => notes.push(value),
    FarFetch,
    FarFetchError,
  };
  // Each run has an endpoint of its own.
  const relative = (url) => url.replace(/^.*?\/play\/[\da-f-]{36}/, '');

  async function describeResponse(response) {
    if (!(response instanceof Response)) return response;
    const { status, ok, redirected, type, responseJSON, responseText } = response;
    const [url, body] = [relative(response.url), await response.text()];
    return { status, ok, redirected, type, url, responseJSON, responseText, body };
  }

  async function describeError(error) {
    const isFarFetchError = error instanceof FarFetchError;
    return {
      name: isFarFetchError ? 'FarFetchError' : error.name,
      wrapsFarFetchError: error.error instanceof FarFetchError,
      response: await describeResponse(error.response),
    };
  }

  function describeRequest({ method, url, headers, body, parts }) {
    const type = headers['content-type']?.replace(/; boundary=.*/, '');
    return {
      method,
      url: relative(url),
      headers: { ...headers, 'content-type': type },
      type,
      body,
      parts,
    };
  }

  const ff = new FarFetch({ baseURL: endpoint.url, ...client?.(context) });
  const outcome = await call(ff, context).then(
    async (response) => ({ response: await describeResponse(response) }),
    async (error) => ({ error: await describeError(error) }),
  );
  return { ...outcome, notes, requests: (await endpoint.log()).map(describeRequest) };
}
