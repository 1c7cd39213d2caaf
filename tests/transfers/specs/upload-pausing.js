import { expect } from 'chai';
import { rejection, until } from '../../js/helpers/async.js';
import { failure } from '../../js/helpers/client.js';
import { itWith } from '../../js/helpers/environment.js';
import { CHUNK_SIZE as chunkSize, HALF_WAY, SIZE } from '../cases/sizes.js';
import { expectSteadyProgress } from '../helpers/bytes.js';
import { closeSites, expectArrived, openSite } from '../helpers/site.js';

const STALLING = { size: SIZE, faults: [{ at: HALF_WAY, ending: 'stall' }] };

const stallOf = (site) => until(async () => (await site.ask('traffic')).faultsLeft === 0);

/** An upload that was aborted half way. */
async function paused() {
  const site = await openSite(STALLING);
  const file = await site.file();
  let uploadURL;
  const call = site
    .client()
    .upload('/tus', file, { chunkSize, onUploadURL: (url) => (uploadURL = url) });
  await stallOf(site);
  call.abort();
  expect((await rejection(call)).name).to.equal('AbortError');
  return { site, file, uploadURL };
}

/** A page that uploads whenever it loads, and keeps nothing but the address. */
const uploadingPage = (baseURL) => `<script type="module">
  import FarFetch from '/node_modules/far-fetch-wasm/pkg/index.js';
  const { uploadURL } = await new FarFetch().upload('${baseURL}/tus', new Blob([frameElement.file]), {
    chunkSize: ${chunkSize},
    uploadURL: sessionStorage.getItem('${baseURL}'),
    onUploadURL: (url) => sessionStorage.setItem('${baseURL}', url),
  });
  parent.postMessage({ uploadURL });
</script>`;

describe('a paused upload', () => {
  afterEach(closeSites);

  it('sends no piece after an abort in onUploadURL', async () => {
    const site = await openSite({ size: SIZE });
    const methods = [];
    const call = site.client().upload('/tus', await site.file(), {
      fetch: (url, init) => (methods.push(init.method), fetch(url, init)),
      onUploadURL: () => call.abort(),
    });
    await failure(call, 'abort');
    expect(methods).to.eql(['POST']);
  });

  it('goes on from uploadURL in a new client, and reports from where it was', async () => {
    const { site, file, uploadURL } = await paused();
    const reports = [];
    const onUploadProgress = (report) => reports.push(report);
    const response = await site.client().upload('/tus', file, { uploadURL, onUploadProgress });
    expect(response.uploadURL).to.equal(uploadURL);
    const { uploads, bytes } = await expectArrived(site, response);
    expect(uploads).to.have.length(1);
    expect(bytes).to.be.below(SIZE + chunkSize);
    expect(reports[0].loaded).to.be.at.least(chunkSize);
    expectSteadyProgress(reports, SIZE);
  });

  itWith('a page', 'goes on after its page is reloaded', async () => {
    const site = await openSite(STALLING);
    const frame = document.createElement('iframe');
    frame.file = await site.file();
    const body = uploadingPage(site.url);
    frame.src = `/reply?${new URLSearchParams({ type: 'text/html', body })}`;
    const finished = new Promise((resolve) => addEventListener('message', resolve, { once: true }));
    document.body.append(frame);
    try {
      await stallOf(site);
      frame.contentWindow.location.reload();
      const { uploads, bytes } = await expectArrived(site, (await finished).data);
      expect(uploads).to.have.length(1);
      expect(bytes).to.be.below(SIZE + chunkSize);
    } finally {
      frame.remove();
    }
  });

  it('starts anew if it is found complete, so that a refusal stands', async () => {
    const site = await openSite({
      size: 1000,
      tus: { finalError: { status_code: 422, body: 'No' } },
    });
    const [file, options] = [
      await site.file(),
      { onUploadURL: (url) => (options.uploadURL = url) },
    ];
    for (const run of [1, 2]) {
      expect(
        (await failure(site.client().upload('/tus', file, options), 'status')).status,
      ).to.equal(422);
      expect((await site.ask('report')).uploads).to.have.length(run);
    }
  });

  it('starts anew, and says where, if it has expired', async () => {
    const { site, file, uploadURL } = await paused();
    await site.ask('act', { action: 'expire-upload' });
    const told = [];
    const options = { uploadURL, retry: false, onUploadURL: (url) => told.push(url) };
    const response = await site.client().upload('/tus', file, options);
    await expectArrived(site, response);
    expect(response.uploadURL).not.to.equal(uploadURL);
    expect(told.at(-1)).to.equal(response.uploadURL);
  });

  it('does not go on where the server hides its length', async () => {
    const rules = [{ method: 'HEAD', headers: { 'upload-length': null } }];
    const site = await openSite({ size: 1000, hole: 100, rules });
    const uploadURL = new URL(await site.ask('begin-upload'), site.url).href;
    const call = site.client().upload('/tus', new Blob([new Uint8Array(100)]), { uploadURL });
    expect((await failure(call, 'decode')).message).to.include('Upload-Length');
  });

  it('is deleted by cancelUpload, which does not mind being repeated', async () => {
    const { site, file, uploadURL } = await paused();
    const ff = site.client();
    expect((await ff.cancelUpload(uploadURL)).status).to.equal(204);
    expect((await site.ask('report')).uploads).to.deep.equal([]);
    expect((await ff.cancelUpload(uploadURL)).status).to.equal(404);
    await expectArrived(site, await ff.upload('/tus', file, { uploadURL }));
  });

  it('goes on at its own address, which a default query does not change', async () => {
    const site = await openSite({ size: 1000, hole: 100 });
    const path = await site.ask('begin-upload');
    const uploadURL = new URL(path, site.url).href;
    const ff = site.client({ URLParams: { tenant: 7 } });
    await expectArrived(site, await ff.upload('/tus', await site.file(), { uploadURL }));
    await ff.cancelUpload(uploadURL);
    const { requests } = await site.ask('traffic');
    expect(requests.map(({ url }) => url)).to.deep.equal([path, path, path]);
  });

  // Node 20 has no Blob of this size.
  itWith('a browser', 'goes on from an offset above 4 GiB, through a cut', async () => {
    const hole = 2 ** 32 + 12_345;
    const faults = [{ at: hole + HALF_WAY, ending: 'cut' }];
    const site = await openSite({ size: hole + SIZE, hole, faults });
    const uploadURL = new URL(await site.ask('begin-upload'), site.url).href;
    const reports = [];
    const options = { uploadURL, chunkSize, onUploadProgress: (report) => reports.push(report) };
    await expectArrived(site, await site.client().upload('/tus', await site.file(), options));
    expectSteadyProgress(reports, hole + SIZE);
  });
});
