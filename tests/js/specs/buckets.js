// What needs no bucket. tests/transfers/buckets has the rest, against MinIO.
import { expect } from 'chai';
import { client, failure } from '../helpers/client.js';
import { MIB, textFile } from '../helpers/data.js';
import { describeWith, itWith } from '../helpers/environment.js';
import { mockFetch, spy, thrower, withReplaced, withStatus } from '../helpers/mocks.js';
import { NETWORK_ERROR, script } from '../helpers/server.js';

const SIGNED = 'https://bucket.example/a%2Bb/{c}?X-Amz-Signature=secret&empty';
const file = textFile('a.txt');

describe('bad input to a bucket', () => {
  async function expectRefused(culprit, start) {
    const [fetch, sign] = [mockFetch(), spy(() => SIGNED)];
    const error = await failure(start(client({ fetch }), sign), 'usage');
    expect(error).to.be.instanceOf(TypeError);
    expect(error.message).to.include(culprit);
    expect([fetch.calls, sign.calls]).to.deep.equal([[], []]);
  }

  for (const [name, value] of [
    ['sign', undefined],
    ['sign', ''],
    ['sign', 1],
    ['key', 1],
    ['onKey', 'keep'],
    ['parallel', 0],
    ['parallel', -1],
    ['parallel', '4'],
    ['uploadId', {}],
    ['onUploadId', 'keep'],
    ['chunkSize', 5 * MIB],
    ['metadata', { album: 'Trip' }],
    ['verify', 'no'],
  ]) {
    it(`is refused as { ${name}: ${JSON.stringify(value)} } in the bucket`, () =>
      expectRefused(name, (ff, sign) => ff.upload({ sign, [name]: value }, file)));
  }

  for (const [name, value, culprit = name] of [
    ['uploadId', 'id'],
    ['onUploadId', () => {}],
    ['parallel', 2],
    ['verify', false],
    ['chunkSize', 0],
    ['onKey', () => {}],
    ['metadata', { album: {} }],
    ['onUploadStatus', 'show'],
    ['patient', 'yes'],
    ['uploadURL', '/tus/1', 'for tus'],
    ['onUploadURL', () => {}, 'for tus'],
    ['data', { album: 'Trip' }],
  ]) {
    it(`is refused as ${name} in the options`, () =>
      expectRefused(culprit, (ff, sign) => ff.upload({ sign }, file, { [name]: value })));
  }

  it('is refused as a path in place of the file', () =>
    expectRefused('file', (ff, sign) => ff.upload({ sign }, 'film.mp4')));

  for (const uploadId of [undefined, null, '']) {
    it(`is refused as the id ${JSON.stringify(uploadId)} to cancel`, () =>
      expectRefused('uploadId', (ff, sign) => ff.cancelUpload({ sign, uploadId })));
  }
});

describe("a bucket's sign", () => {
  for (const [title, answer] of Object.entries({
    'a string': (url) => url,
    'a URL': (url) => new URL(url),
    'an object with a URL': (url) => ({ url: new URL(url), key: 'a' }),
    'nulls for what it leaves out': (url) => ({ url, headers: null, fields: null, result: null }),
  })) {
    it(`may give ${title}`, async () => {
      const bucket = await script({});
      const sign = spy(async () => answer(`${bucket.otherUrl}?X-Amz-Signature=1`));
      const ff = client();
      await ff.upload({ sign }, new Blob(['text'], { type: 'text/plain' }));
      expect(sign.values).to.deep.equal([
        {
          operation: 'PutObject',
          method: 'PUT',
          contentType: 'text/plain',
          size: 4,
          md5: 'HLJR7A1WjeapKbUgxK7Y0Q==',
        },
      ]);
      expect(sign.receivers[0]).to.equal(ff);
      const [{ method, body }] = await bucket.log();
      expect([method, body]).to.deep.equal(['PUT', 'text']);
    });
  }

  for (const [title, answer] of Object.entries({
    nothing: () => {},
    'a path': () => '/bucket?X-Amz-Signature=secret',
    'a script': () => 'javascript:secret',
    'a response that it has not read': () => Response.json({ url: SIGNED }),
    'a response that has a URL': (ff) => ff.get('/echo?secret', { fetch: globalThis.fetch }),
    'headers that are a list': () => ({ url: SIGNED, headers: ['secret'] }),
    'a result for a PUT': () => ({ result: 'secret' }),
  })) {
    it(`fails the call if it gives ${title}`, async () => {
      const fetch = mockFetch();
      const ff = client({ fetch });
      const error = await failure(ff.upload({ sign: () => answer(ff) }, file), 'callback');
      expect(error.message).to.include('`sign` must return').but.not.include('secret');
      expect(fetch.calls).to.have.length(0);
    });
  }

  it('has its URL and its headers sent just as they are', async () => {
    const fetch = mockFetch();
    const headers = { 'Content-Type': 'video/mp4', 'x-amz-acl': 'private' };
    const ff = client({ fetch, URLParams: { key: 1 }, pathParams: { c: 1 } });
    await ff.upload({ sign: () => ({ url: SIGNED, headers }) }, file);
    const [{ url, init }] = fetch.calls;
    expect(url).to.equal(SIGNED);
    expect([...new Headers(init.headers)]).to.deep.equal([...new Headers(headers)]);
  });

  for (const query of ['sig=a', 'v=1&x-goog-signature=a', 'Signature=a']) {
    it(`has ${query} taken for a signature, which no token may clash with`, async () => {
      const bucket = await script({});
      await client({ auth: { bearer: 'secret' } }).upload(
        { sign: () => `${bucket.url}?${query}` },
        file,
      );
      expect(await bucket.header('authorization')).to.deep.equal([undefined]);
    });
  }

  it('has no signature logged', async () => {
    const log = spy();
    await client({ fetch: mockFetch(), log }).upload({ sign: () => SIGNED }, file);
    expect(JSON.stringify(log.calls)).to.include('bucket.example').but.not.include('secret');
  });

  it('may be a method, and its own error is what the call rejects with', async () => {
    const refusal = new RangeError('Too large');
    const bucket = Object.create({ sign: thrower(refusal) });
    expect(await failure(client().upload(bucket, file), 'callback')).to.equal(refusal);
  });
});

describe('an upload to a bucket', () => {
  it('has no URL for beforeSend', async () => {
    const beforeSend = spy();
    await client({ fetch: mockFetch(), beforeSend }).upload({ sign: () => SIGNED }, file);
    expect(beforeSend.values.map(({ url }) => url)).to.deep.equal(['']);
  });

  it('asks for the checksums of its parts, if the bucket wants those that CORS has hidden', async () => {
    const part = { PartNumber: 1, ETag: '"a"' };
    const fetch = mockFetch(
      withStatus(200, { ETag: part.ETag }),
      () => new Response('<Error><Code>InvalidRequest</Code></Error>', { status: 400 }),
      () => new Response('<CompleteMultipartUploadResult></CompleteMultipartUploadResult>'),
    );
    const results = {
      CreateMultipartUpload: 'id',
      ListParts: [{ ...part, ChecksumSHA256: 'sum' }],
    };
    const sign = spy(({ operation }) =>
      results[operation] ? { result: results[operation] } : SIGNED,
    );
    await client({ fetch }).upload({ sign }, file, { chunkSize: 1 });
    expect(sign.values.at(-1).parts).to.deep.equal(results.ListParts);
    expect(fetch.calls.at(-1).init.body).to.include('<ChecksumSHA256>sum</ChecksumSHA256></Part>');
  });

  it('sends no part until onUploadId has kept the id', async () => {
    const [fetch, refusal] = [mockFetch(), new Error('No room')];
    const bucket = { sign: () => ({ result: 'id' }), onUploadId: async () => thrower(refusal)() };
    const call = client({ fetch }).upload(bucket, file, { chunkSize: 1 });
    expect(await failure(call, 'callback')).to.equal(refusal);
    expect(fetch.calls).to.have.length(0);
  });
});

describe('a bucket that redirects', () => {
  const redirect = (status, Location) => ({ status, headers: { Location } });

  it('gets the file at the new address, even with retry: false', async () => {
    const moved = await script({});
    const { url } = await script(redirect(307, moved.url));
    await client({ retry: false }).upload({ sign: () => url }, file);
    expect((await moved.log()).map(({ body }) => body)).to.deep.equal([await file.text()]);
  });

  it('gets the form of a POST policy once', async () => {
    const page = await script({ type: 'text/html', body: '<html>Thank you' });
    const bucket = await script(redirect(303, `${page.url}?key=a`));
    const sign = ({ operation }) =>
      operation === 'PutObject' && {
        url: bucket.url,
        fields: { success_action_redirect: page.url },
      };
    expect((await client().upload({ sign }, file)).status).to.equal(204);
    expect(await bucket.count()).to.equal(1);
  });

  // A browser does not tell a 303 from a 307.
  itWith('Node', 'has stored nothing if that made a GET of the request', async () => {
    const { url } = await script(redirect(303, (await script({ status: 204 })).url));
    const error = await failure(client().upload({ sign: () => url }, file), 'decode');
    expect(error.message).to.include('redirect');
  });

  // Browsers differ on a redirect that leads nowhere.
  itWith('Node', 'has its code in the error, if it gives no address', async () => {
    const { url } = await script({
      status: 301,
      body: '<Error><Code>PermanentRedirect</Code></Error>',
    });
    const error = await failure(client().upload({ sign: () => url }, file), 'status');
    expect(error.message).to.include('PermanentRedirect');
  });
});

describeWith('Node', "the copy that Node's fetch makes of a body", () => {
  /** The `redirect` of each request that takes a part, when the bucket gives `replies`. */
  async function redirectModes(replies, options) {
    const { url } = await script(...replies, { headers: { ETag: '"1"' } });
    const sign = ({ partNumber }) => (partNumber ? url : { result: 'id' });
    const fetch = spy(globalThis.fetch);
    await withReplaced(globalThis, 'fetch', fetch, () =>
      client({ retry: { delay: 1 } }).upload({ sign, parallel: 1 }, new Uint8Array(5 * MIB + 1), {
        chunkSize: 1,
        ...options?.(fetch),
      }),
    );
    return fetch.calls.map(([, init]) => init.redirect);
  }

  it('is spared, by forbidding redirects', async () => {
    expect(await redirectModes([])).to.deep.equal(['error', 'error']);
  });

  it('is made once a request has failed on the network', async () => {
    expect(await redirectModes([NETWORK_ERROR])).to.deep.equal(['error', undefined, undefined]);
  });

  it("is left to a caller's own `redirect` or `fetch`", async () => {
    const following = await redirectModes([], () => ({ redirect: 'follow' }));
    expect(following).to.deep.equal(['follow', 'follow']);
    expect(await redirectModes([], (fetch) => ({ fetch }))).to.deep.equal([undefined, undefined]);
  });
});
