import { expect } from 'chai';
import { rejection } from '../helpers/async.js';
import { client, echoed } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';
import { mockFetch } from '../helpers/mocks.js';
import { STALL, script } from '../helpers/server.js';

describe('a Request in place of the options', () => {
  const url = `${origin}/echo`;

  it('gives asFetch() its method, and not its URL', async () => {
    const response = await client().asFetch()(
      url,
      new Request(`${origin}/other`, { method: 'DELETE' }),
    );
    expect(await response.json()).to.include({ method: 'DELETE', url: '/echo' });
  });

  it('gives its headers and body', async () => {
    const request = () =>
      new Request(url, { method: 'PUT', headers: { 'X-A': '1' }, body: 'text' });
    for (const [method, received] of [
      ['PUT', await (await client().asFetch()(url, request())).json()],
      ['PUT', await echoed(client().fetch(url, request()))],
      ['POST', await echoed(client().post(url, request()))],
    ]) {
      expect(received).to.include({ method, body: 'text' });
      expect(received.headers).to.include({ 'x-a': '1' });
    }
  });

  it('gives its settings and its signal', async () => {
    const fetch = mockFetch();
    await client({ fetch }).asFetch()(url, new Request(url, { redirect: 'manual' }));
    expect(fetch.calls[0].init).to.include({ redirect: 'manual' });

    const endpoint = await script(STALL);
    const controller = new AbortController();
    const request = new Request(url, { signal: controller.signal });
    const failing = rejection(client().asFetch()(endpoint.url, request));
    await endpoint.held();
    controller.abort();
    expect((await failing).name).to.equal('AbortError');
    expect(request.signal.aborted).to.equal(true);
    await endpoint.closedEarly();
  });
});
