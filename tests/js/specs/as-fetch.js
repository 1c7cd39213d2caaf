import { expect } from 'chai';
import createOpenApiClient from 'openapi-fetch';
import { rejection } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';
import { withReplaced } from '../helpers/mocks.js';
import { ECHO, STALL_IN_BODY, reply, script } from '../helpers/server.js';

describe('asFetch()', () => {
  const options = { headers: { 'X-A': '1' }, auth: { bearer: 'token' }, retry: { delay: 0 } };

  it('runs the pipeline', async () => {
    const endpoint = await script({ status: 503 }, ECHO);
    const response = await client(options).asFetch()(endpoint.url, { method: 'PUT', body: 'text' });
    const { body, headers } = await response.json();
    expect(body).to.equal('text');
    expect(headers).to.include({ 'x-a': '1', authorization: 'Bearer token' });
  });

  it('resolves for any status and any body', async () => {
    for (const status of [200, 404, 500]) {
      const response = await client().asFetch()(
        reply({ status, type: 'application/json', body: '{' }),
      );
      expect([response.status, await response.text()]).to.eql([status, '{']);
    }
  });

  for (const status of [200, 404]) {
    it(`reads no body of a ${status}, and keeps the signal on it`, async () => {
      const endpoint = await script({ ...STALL_IN_BODY, status });
      const controller = new AbortController();
      const response = await client().asFetch()(endpoint.url, { signal: controller.signal });
      const reading = rejection(response.text());
      controller.abort();
      expect((await reading).name).to.equal('AbortError');
      await endpoint.closedEarly();
    });
  }

  it('rejects as fetch does', async () => {
    expect(await rejection(client().asFetch()('/malformed'))).to.be.instanceOf(TypeError);
  });

  it('can be the global fetch, without calling itself', async () => {
    const endpoint = await script({ status: 503 }, ECHO);
    const response = await withReplaced(globalThis, 'fetch', client(options).asFetch(), () =>
      fetch(endpoint.url),
    );
    expect((await response.json()).headers).to.include({ 'x-a': '1' });
    expect(await endpoint.count()).to.equal(2);
  });

  it('serves openapi-fetch', async () => {
    const endpoint = await script({ status: 503 }, ECHO, {
      status: 404,
      json: { error: 'nobody' },
    });
    const api = createOpenApiClient({ baseUrl: origin, fetch: client(options).asFetch() });
    const path = `${new URL(endpoint.url).pathname}/{id}`;
    const params = { path: { id: 7 }, query: { full: true } };
    const { data } = await api.PUT(path, { params, body: { name: 'Ada' } });
    expect(data.url).to.match(/\/7\?full=true$/);
    expect(data.body).to.equal('{"name":"Ada"}');
    expect(data.headers).to.include({
      authorization: 'Bearer token',
      'content-type': 'application/json',
    });
    expect((await api.GET(path, { params })).error).to.eql({ error: 'nobody' });
  });
});
