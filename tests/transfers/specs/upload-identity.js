import { expect } from 'chai';
import { failure } from '../../js/helpers/client.js';
import { itWith } from '../../js/helpers/environment.js';
import { spy, withReplaced } from '../../js/helpers/mocks.js';
import { CHUNK_SIZE as chunkSize, SIZE } from '../cases/sizes.js';
import { sha256 } from '../helpers/bytes.js';
import { sendsOnlyFiles } from '../helpers/patched-fetch.js';
import { closeSites, expectArrived, openSite } from '../helpers/site.js';

const named = (content, name = 'a.bin') => new File([content], name, { lastModified: 1 });
const OTHER = new Uint8Array(SIZE).fill(7);

/** Sends the first chunk of `file`, and gives the address that was kept. */
async function pause(site, file, options) {
  let uploadURL;
  const call = site.client().upload('/tus', file, {
    chunkSize,
    onUploadURL: (url) => (uploadURL = url),
    log: ({ method }) => method === 'PATCH' && call.abort(),
    ...options,
  });
  await failure(call, 'abort');
  return uploadURL;
}

/** As 0.3.0 would have, or a server, which send no digest. */
async function pauseWithNoDigest(site, file, options) {
  await pause(site, file, { onUploadURL: undefined, ...options });
  return `${site.url}/tus/${(await site.ask('report')).uploads[0].id}`;
}

async function expectStartedAnew(site, file, options) {
  const response = await site.client().upload('/tus', file, { chunkSize, ...options });
  const { uploads } = await site.ask('report');
  const at = (url) => uploads.find(({ id }) => url.includes(id));
  expect(at(options.uploadURL).offset, 'the old upload').to.equal(chunkSize);
  expect(at(response.uploadURL).sha256).to.equal(await sha256(await file.arrayBuffer()));
  return at(response.uploadURL);
}

async function expectContinued(site, file, options) {
  const response = await site.client().upload('/tus', file, { chunkSize, ...options });
  const { uploads, bytes } = await expectArrived(site, response);
  expect({ uploads: uploads.length, bytes }).to.deep.equal({ uploads: 1, bytes: SIZE });
}

describe('an upload that can be continued', () => {
  afterEach(closeSites);

  it("carries the file's MD5, by which the server can refuse a damaged copy", async () => {
    const site = await openSite({
      size: SIZE,
      tus: { checksDigest: true },
      faults: [{ at: 9, flip: true }],
    });
    const upload = async () =>
      site.client().upload('/tus', await site.file(), { onUploadURL() {} });
    expect((await upload().catch((error) => error)).status).to.equal(422);
    await expectArrived(site, await upload());
  });

  // A stream may give such a file in chunks of any length.
  it('has the right MD5 when it is 200 MB in memory', async function () {
    this.timeout(120_000);
    const bytes = new Uint8Array(200e6);
    for (let index = 0; index < bytes.length; index += 997) bytes[index] = index % 251;
    const site = await openSite({ tus: { checksDigest: true } });
    const response = await site.client().upload('/tus', new Blob([bytes]), { onUploadURL() {} });
    expect(response.status).to.equal(204);
    expect((await site.ask('report')).uploads[0].sha256).to.equal(await sha256(bytes));
  });

  for (const [title, file] of [
    ['other content of the same length, name and date', named(OTHER)],
    ['a file of another length', named(OTHER.subarray(1))],
  ]) {
    it(`is left alone for ${title}`, async () => {
      const site = await openSite({ size: SIZE });
      const uploadURL = await pause(site, named(await site.file()));
      await expectStartedAnew(site, file, { uploadURL });
    });
  }

  for (const [title, start] of Object.entries({
    'a digest': pause,
    'no digest': pauseWithNoDigest,
  })) {
    for (const metadata of [{ objectName: 'private/a' }, { objectName: 'public/a', more: 'é' }]) {
      it(`with ${title} is left alone for the metadata ${JSON.stringify(metadata)}`, async () => {
        const site = await openSite({ size: SIZE });
        const file = named(await site.file());
        const uploadURL = await start(site, file, { metadata: { objectName: 'public/a' } });
        expect((await expectStartedAnew(site, file, { uploadURL, metadata })).metadata).to.include(
          metadata,
        );
      });
    }

    it(`with ${title} goes on with the same metadata, in any order`, async () => {
      const site = await openSite({ size: SIZE });
      const file = named(await site.file());
      const uploadURL = await start(site, file, { metadata: { a: 'é', b: '' } });
      await expectContinued(site, file, { uploadURL, metadata: { b: '', a: 'é' } });
    });
  }

  it('with no digest is left alone for a file of another name', async () => {
    const site = await openSite({ size: SIZE });
    const uploadURL = await pauseWithNoDigest(site, named(await site.file()));
    await expectStartedAnew(site, named(OTHER, 'b.bin'), { uploadURL });
  });

  itWith(
    'a browser',
    'keeps its plain address on another origin that shows its metadata',
    async () => {
      const site = await openSite({ size: SIZE }, { crossOrigin: true });
      expect(await pause(site, await site.file())).not.to.include('#');
    },
  );

  itWith('a browser', 'is told from others where CORS hides its metadata', async () => {
    const headers = { 'access-control-expose-headers': 'Upload-Length, Upload-Offset' };
    const open = () =>
      openSite({ size: SIZE, rules: [{ method: 'HEAD', headers }] }, { crossOrigin: true });
    const [site, other, metadata] = [await open(), await open(), { objectName: 'public/a' }];
    const file = await site.file();
    await expectContinued(site, file, {
      metadata,
      uploadURL: await pause(site, file, { metadata }),
    });

    const uploadURL = await pause(other, file, { metadata });
    await expectStartedAnew(other, new Blob([OTHER]), { uploadURL, metadata });
    await expectStartedAnew(other, file, { uploadURL, metadata: { objectName: 'private/a' } });
  });
});

describe('an upload that cannot be continued', () => {
  afterEach(closeSites);

  it('is not read before it is created', async () => {
    const site = await openSite({
      size: SIZE,
      rules: [{ method: 'POST', reply: { status: 400 } }],
    });
    const [file, read] = [await site.file(), spy(Blob.prototype.arrayBuffer)];
    await withReplaced(Blob.prototype, 'arrayBuffer', read, () =>
      failure(site.client().upload('/tus', file), 'status'),
    );
    expect(Math.max(...read.receivers.map(({ size }) => size))).to.be.within(1, 100);
  });

  it('passes through a patched fetch that can send no Blob but a File', async () => {
    const site = await openSite({ size: SIZE });
    const [file, fetch] = [named(await site.file()), spy(sendsOnlyFiles(globalThis.fetch))];
    const call = () => site.client().upload('/tus', file, { chunkSize });
    await expectArrived(site, await withReplaced(globalThis, 'fetch', fetch, call));
    expect(fetch.calls).to.have.length(5);
  });
});
