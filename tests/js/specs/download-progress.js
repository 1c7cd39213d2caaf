import { expect } from 'chai';
import { until } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { itWith, origin, otherOrigin } from '../helpers/environment.js';
import { spy } from '../helpers/mocks.js';
import { expectSoundProgress } from '../helpers/progress.js';
import { TRICKLE, reply, script } from '../helpers/server.js';

const HALVES = { type: 'image/png', body: 'half', suffix: 'more', hold: 'end' };
const done = (bytes) => ({ loaded: bytes, total: bytes, percent: 100 });

async function download(url, options) {
  const onDownloadProgress = spy();
  const response = await client().fetch(url, { ...options, onDownloadProgress });
  expectSoundProgress(onDownloadProgress.values);
  return { response, reports: onDownloadProgress.values };
}

/** The report at the middle of an eight-byte download, and the last one. */
async function middleAndEnd(fields, which = 'url') {
  const endpoint = await script({ ...HALVES, ...fields });
  const onDownloadProgress = spy();
  const call = client().get(endpoint[which], { onDownloadProgress });
  const middle = await until(() => onDownloadProgress.values.find(({ loaded }) => loaded === 4));
  await endpoint.release();
  expect(await (await call).text()).to.equal('halfmore');
  expectSoundProgress(onDownloadProgress.values);
  return [middle, onDownloadProgress.values.at(-1)];
}

describe('download progress', () => {
  const headers = { 'Content-Length': '8' };
  const unknown = { loaded: 4, total: null, percent: null };

  it('follows Content-Length', async () => {
    for (const which of ['url', 'otherUrl']) {
      expect(await middleAndEnd({ headers }, which)).to.eql([
        { loaded: 4, total: 8, percent: 50 },
        done(8),
      ]);
    }
  });

  it('has no total until the end without Content-Length', async () => {
    expect(await middleAndEnd({})).to.eql([unknown, done(8)]);
  });

  itWith(
    'a browser',
    'has no total for text from another origin, which may be compressed',
    async () => {
      expect(await middleAndEnd({ headers, type: 'text/csv' }, 'otherUrl')).to.eql([
        unknown,
        done(8),
      ]);
    },
  );

  for (const [name, base] of Object.entries({ 'its own': origin, another: otherOrigin })) {
    it(`counts decoded bytes for gzip from ${name} origin`, async () => {
      for (const type of ['application/json', 'application/octet-stream']) {
        const { reports } = await download(`${base}/gzip?repeat=3000000&type=${type}`);
        expect(reports.at(-1)).to.eql(done(3_000_002));
        expect(
          reports.filter(({ loaded, percent }) => percent === 100 && loaded < 3_000_002),
        ).to.eql([]);
      }
    });
  }

  it('does not end on 100 when the body is cut off', async () => {
    const onDownloadProgress = spy();
    await failure(
      client().get(reply({ body: 'half', headers, fail: 'truncate' }), { onDownloadProgress }),
      'network',
    );
    expect(onDownloadProgress.values.map(({ percent }) => percent)).not.to.include(100);
  });

  for (const responseType of [false, 'stream']) {
    it(`keeps the status, headers and URL with responseType: ${responseType}`, async () => {
      const path = reply({ status: 203, json: [1], headers: { 'X-A': '1' } });
      const response = await client().get(reply({ status: 302, headers: { Location: path } }), {
        responseType,
        onDownloadProgress() {},
      });
      expect(response).to.include({ status: 203, url: origin + path, redirected: true });
      expect([response.headers.get('X-A'), await response.json()]).to.eql(['1', [1]]);
    });
  }

  it("follows the caller's reading of a stream", async () => {
    const endpoint = await script({ ...HALVES, headers });
    const onDownloadProgress = spy();
    const response = await client().get(endpoint.url, {
      responseType: 'stream',
      onDownloadProgress,
    });
    const text = response.text();
    await until(() => onDownloadProgress.values.at(-1)?.percent === 50);
    await endpoint.release();
    expect(await text).to.equal('halfmore');
    expectSoundProgress(onDownloadProgress.values);
  });

  it('closes the connection when a followed stream is cancelled', async () => {
    const endpoint = await script(TRICKLE);
    const response = await client().get(endpoint.url, {
      responseType: 'stream',
      onDownloadProgress() {},
    });
    await response.body.cancel();
    await endpoint.closedEarly();
  });
});
