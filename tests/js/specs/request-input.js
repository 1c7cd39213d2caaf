import { expect } from 'chai';
import { client, echoed, failure, fetchArguments } from '../helpers/client.js';
import { formOf, outline, textFile } from '../helpers/data.js';
import { has, itWith, origin } from '../helpers/environment.js';
import { ECHO, STALL, script } from '../helpers/server.js';

describe('a Request as the url', () => {
  const request = (init, url = `${origin}/echo?a=1`) => new Request(url, init);

  it('gives its URL, method, headers and body', async () => {
    const received = await echoed(
      client().fetch(request({ method: 'PUT', headers: { 'X-A': '1' }, body: 'text' })),
    );
    expect(received).to.include({ method: 'PUT', url: '/echo?a=1', body: 'text' });
    expect(received.headers).to.include({ 'x-a': '1' });
  });

  it('overrides the client, and is overridden by the call', async () => {
    const ff = client({ headers: { 'X-A': 'client', 'X-B': 'client', 'X-C': 'client' } });
    const input = request({ headers: { 'X-B': 'request', 'X-C': 'request' } });
    const { method, headers } = await echoed(ff.post(input, { headers: { 'X-C': 'call' } }));
    expect(method).to.equal('POST');
    expect(headers).to.include({ 'x-a': 'client', 'x-b': 'request', 'x-c': 'call' });
  });

  it('keeps a multipart body readable', async () => {
    const body = formOf({ a: '1', f: textFile('a.txt') });
    const ff = client({ headers: { 'Content-Type': 'application/json' } });
    const { parts } = await echoed(ff.fetch(request({ method: 'POST', body })));
    expect(outline(parts)).to.eql(['a=1', 'f@a.txt']);
  });

  itWith(
    'the default entry',
    'has a multipart file sent again, with auth, middleware and progress',
    async () => {
      const endpoint = await script({ status: 503 }, ECHO);
      const input = request(
        { method: 'PUT', body: formOf({ f: textFile('a.txt') }) },
        endpoint.url,
      );
      const reports = [];
      await client().fetch(input, {
        retry: { delay: 0 },
        auth: { bearer: 'token' },
        middleware: [(plain, next) => next({ ...plain })],
        onUploadProgress: (report) => reports.push(report),
      });
      const received = (await endpoint.log()).map(({ parts, headers }) => [
        parts[0].text,
        headers.authorization,
      ]);
      expect(received).to.eql(Array(2).fill(['contents of a.txt', 'Bearer token']));
      expect(reports.at(-1).percent).to.equal(100);
    },
  );

  it('takes a multipart file to another URL, or says why it cannot', async () => {
    const input = request({ method: 'POST', body: formOf({ f: textFile('a.txt') }) });
    const call = client().fetch(input, { URLParams: { b: 2 } });
    if (has('readable forms in a Request')) {
      const { url, parts } = await echoed(call);
      expect([url, outline(parts)]).to.eql(['/echo?a=1&b=2', ['f@a.txt']]);
    } else {
      expect((await failure(call, 'usage')).message).to.include('`data`');
    }
  });

  it('has its body replayed on a retry', async () => {
    const endpoint = await script({ status: 503 }, ECHO);
    await client().fetch(request({ method: 'PUT', body: 'again' }, endpoint.url), {
      retry: { delay: 0 },
    });
    expect((await endpoint.log()).map(({ body }) => body)).to.eql(['again', 'again']);
  });

  it('gives only the settings that are not defaults', async () => {
    const { init } = await fetchArguments(
      request({ redirect: 'manual' }),
      {},
      { credentials: 'include' },
    );
    expect(init).to.include({ redirect: 'manual', credentials: 'include' });
  });

  it('gives its signal', async () => {
    const endpoint = await script(STALL);
    const controller = new AbortController();
    const input = request({ signal: controller.signal }, endpoint.url);
    const call = client().fetch(input);
    await endpoint.held();
    controller.abort();
    await failure(call, 'abort');
    await endpoint.closedEarly();
    expect(input.signal.aborted).to.equal(true);
  });

  it('is refused once its body is used', async () => {
    const input = request({ method: 'POST', body: 'gone' });
    await input.text();
    expect(await failure(client().fetch(input), 'usage')).to.be.instanceOf(TypeError);
  });
});
