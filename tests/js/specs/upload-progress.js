import { expect } from 'chai';
import { until } from '../helpers/async.js';
import { client, echoed, expectFarFetchError, failure } from '../helpers/client.js';
import { MIB, largeFile, outline, textFile } from '../helpers/data.js';
import { itWith, origin, otherOrigin } from '../helpers/environment.js';
import { mockFetch, spy, streamOf, withReplaced } from '../helpers/mocks.js';
import { expectSoundProgress, partWay } from '../helpers/progress.js';
import { ECHO, OK, TRICKLE, endless, reply, script } from '../helpers/server.js';

const WATCHED = { data: { a: 1 }, onUploadProgress() {} };

async function upload(url, options) {
  const onUploadProgress = spy();
  const response = await client().post(url, { ...options, onUploadProgress });
  expectSoundProgress(onUploadProgress.values);
  return { response, reports: onUploadProgress.values };
}

/** What `observe` sees of a call, first without upload progress and then with it. */
async function withoutAndWith(url, options, observe) {
  const run = async (onUploadProgress) =>
    observe(await client().post(url, { ...options, onUploadProgress, validateStatus: () => true }));
  return [await run(false), await run(() => {})];
}

describe('upload progress', () => {
  itWith('XMLHttpRequest', 'has steps on the way, on HTTP/1.1', async () => {
    const endpoint = await script({ ...ECHO, hold: 'upload' });
    const onUploadProgress = spy();
    const reports = onUploadProgress.values;
    const call = client().post(endpoint.url, { files: largeFile(24), onUploadProgress });
    await endpoint.held();
    await until(() => partWay(reports).length > 0);
    await endpoint.release();
    const response = await call;
    expectSoundProgress(reports);
    const { size } = response.responseJSON;
    expect(reports.at(-1)).to.eql({ loaded: size, total: size, percent: 100 });
  });

  it('ends on the size of the body', async () => {
    for (const data of [
      { a: 'é😀' },
      new Blob(['abc']),
      new Uint8Array(5),
      new URLSearchParams({ a: 'é' }),
    ]) {
      const { response, reports } = await upload('/echo', { data });
      const { size } = response.responseJSON;
      expect(reports.at(-1)).to.eql({ loaded: size, total: size, percent: 100 });
    }
  });

  it('ends on 100 for files and for an empty body', async () => {
    const { response } = await upload('/echo', { files: textFile('a.txt') });
    expect(outline(response.responseJSON.parts)).to.eql(['file@a.txt']);
    await upload('/echo', { data: new Blob([]) });
  });

  itWith('request streams on HTTP/1.1', 'ends on 100 for a stream', async () => {
    expect(
      (await upload('/echo', { data: streamOf('a', 'b') })).response.responseJSON.body,
    ).to.equal('ab');
  });

  it('leaves the request as it was', async () => {
    const withoutBoundary = ({ responseJSON: { size: _size, headers, ...received } }) => ({
      ...received,
      headers: {
        ...headers,
        'content-type': headers['content-type']?.split('boundary')[0].toLowerCase(),
        'content-length': 'varies',
        priority: 'varies',
      },
    });
    const headers = { 'X-A': '1' };
    for (const body of [
      { data: { a: 'é' } },
      { data: { a: 1 }, files: [textFile('a.txt')] },
      { data: new Uint8Array(3) },
      { body: 'text' },
    ]) {
      const [plain, watched] = await withoutAndWith(
        '/echo?a=1',
        { ...body, headers },
        withoutBoundary,
      );
      expect(watched).to.eql(plain);
    }
  });

  const REPLIES = {
    JSON: reply({ ...OK, status: 201, headers: { 'X-A': 'a: b' } }),
    'an error': reply({ ...OK, status: 422 }),
    'a 204': reply({ status: 204 }),
    'binary content': reply({ type: 'image/png', chunks: [[0, 255, 128]] }),
    'Latin-1 text': reply({ type: 'text/plain; charset=ISO-8859-1', chunks: [[0xe9]] }),
    'a redirect': reply({ status: 307, headers: { Location: reply(OK) } }),
    'a URL with a fragment': `${reply(OK)}#top`,
    'another origin': otherOrigin + reply({ ...OK, headers: { 'X-A': '1' } }),
  };
  for (const [title, url] of Object.entries(REPLIES)) {
    it(`leaves the response as it was for ${title}`, async () => {
      const [plain, watched] = await withoutAndWith(url, { data: [1] }, async (response) => ({
        real: response instanceof Response,
        fields: [
          'status',
          'statusText',
          'url',
          'redirected',
          'type',
          'responseJSON',
          'responseText',
        ].map((name) => response[name]),
        headers: [...response.headers].filter(([name]) => name !== 'date'),
        bytes: [...new Uint8Array(await response.arrayBuffer())],
      }));
      expect(watched).to.eql(plain);
    });
  }

  it('works with retry, auth and middleware, and starts again for each attempt', async () => {
    const endpoint = await script({ status: 503 }, { ...ECHO, bearer: 'new' });
    const attempts = [];
    const newAttempt = (request, next) => {
      attempts.push([]);
      request.headers.set('X-Attempt', attempts.length);
      return next(request);
    };
    const ff = client({
      retry: { delay: 0 },
      auth: { bearer: 'old', refresh: () => 'new' },
      middleware: [newAttempt],
    });
    const onUploadProgress = (report) => attempts.at(-1).push(report);
    const { headers, parts } = await echoed(
      ff.put(endpoint.url, { files: largeFile(1), onUploadProgress }),
    );
    expect([headers['x-attempt'], parts[0].size]).to.eql(['3', MIB]);
    attempts.forEach(expectSoundProgress);
  });

  it('stops short of 100, and closes the connection, on an abort', async () => {
    // A slow server keeps the upload going. Firefox would copy a huge file before its first byte.
    const endpoint = await script({ ...OK, readPause: 10 });
    const onUploadProgress = spy();
    const call = client().post(endpoint.url, { files: largeFile(64), onUploadProgress });
    await until(async () => (await endpoint.log())[0]?.size > 0);
    call.abort('enough');
    expect(await failure(call, 'abort')).to.equal('enough');
    await endpoint.closedEarly();
    expect(onUploadProgress.values.map(({ percent }) => percent)).not.to.include(100);
  });

  it('fails as fetch does', async () => {
    expect(await failure(client().post('/malformed', WATCHED), 'network')).to.be.instanceOf(
      TypeError,
    );
    expectFarFetchError(
      await failure(client().post(reply({ status: 413 }), WATCHED), 'status'),
      'status',
      413,
    );
  });

  it('keeps maxResponseSize', async () => {
    const endpoint = await script(endless({ type: 'application/json', body: ' ' }));
    await failure(client().post(endpoint.url, { ...WATCHED, maxResponseSize: 1000 }), 'limit');
    await endpoint.closedEarly();
  });

  it('works beside download progress', async () => {
    const onDownloadProgress = spy();
    await upload('/echo', { data: [1], onDownloadProgress });
    expectSoundProgress(onDownloadProgress.values);
  });

  it('does not hold back a streamed response', async () => {
    const endpoint = await script(TRICKLE);
    const { response } = await upload(endpoint.url, { data: [1], responseType: 'stream' });
    await response.body.cancel();
    await endpoint.closedEarly();
  });

  itWith('a page', 'sends cookies to another origin only when asked', async () => {
    document.cookie = 'upload=1';
    try {
      const cookieWith = async (credentials) =>
        (await upload(`${otherOrigin}/echo`, { data: [1], credentials })).response.responseJSON
          .headers.cookie;
      expect([await cookieWith('include'), await cookieWith('same-origin')]).to.eql([
        'upload=1',
        undefined,
      ]);
    } finally {
      document.cookie = 'upload=; max-age=0';
    }
  });

  for (const options of [
    { redirect: 'error' },
    { redirect: 'manual' },
    { credentials: 'omit' },
    { integrity: 'sha256-a' },
  ]) {
    it(`keeps fetch for ${JSON.stringify(options)}`, async () => {
      const fetch = mockFetch();
      await withReplaced(globalThis, 'fetch', fetch, () =>
        upload('/echo', { data: [1], ...options }),
      );
      expect(fetch.calls[0].init).to.include(options);
    });
  }

  it('keeps a custom fetch', async () => {
    const fetch = mockFetch();
    await upload('/echo', { data: [1], fetch });
    expect(fetch.calls.map(({ url }) => url)).to.eql([`${origin}/echo`]);
  });
});
