import { expect } from 'chai';
import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { origin } from './environment.js';
import { mockFetch } from './mocks.js';

export const client = (options) => new FarFetch({ baseURL: origin, ...options });

/** What the server received, from a call to an endpoint that echoes. */
export const echoed = async (call) => (await call).responseJSON;

/** What `fetch` gets for one call. */
export async function fetchArguments(url, options, clientOptions) {
  const fetch = mockFetch();
  await client(clientOptions).fetch(url, { ...options, fetch });
  expect(fetch.calls).to.have.length(1);
  return fetch.calls[0];
}

/** Asserts that the call fails with this kind, and returns the error. */
export async function failure(call, kind) {
  const result = await call.safe();
  expect(result.ok, 'the call succeeded').to.equal(false);
  expect(result.kind, `the kind of ${String(result.error)}`).to.equal(kind);
  return result.error;
}

export function expectFarFetchError(error, kind, status) {
  expect(error).to.be.instanceOf(FarFetchError);
  expect(error.kind).to.equal(kind);
  expect(error.response.status).to.equal(status);
}

/** Asserts a `TypeError` of the kind `usage` that names `culprit`, and that nothing is sent. */
export async function expectRefused(options, culprit, url = '/echo') {
  const fetch = mockFetch();
  const error = await failure(client({ fetch }).fetch(url, options), 'usage');
  expect(error).to.be.instanceOf(TypeError);
  expect(error.message).to.include(culprit);
  expect(fetch.calls).to.have.length(0);
  return error;
}

export async function expectUsable(ff) {
  const response = await ff.get(`${origin}/echo/usable`);
  expect(response.responseJSON.url).to.equal('/echo/usable');
}
