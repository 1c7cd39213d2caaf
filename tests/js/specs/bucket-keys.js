// A bucket's key, and a `sign` that is a URL.
import { expect } from 'chai';
import { rejection, until } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { textFile } from '../helpers/data.js';
import { spy } from '../helpers/mocks.js';
import { NETWORK_ERROR, STALL, script } from '../helpers/server.js';

const file = textFile('a.txt');

/** A signer that gives these replies, and then a URL of the bucket. */
async function open(...failures) {
  const bucket = await script({});
  const signed = { json: { url: `${bucket.otherUrl}?X-Amz-Signature=1`, key: 'ada/1' } };
  return { bucket, signer: await script(...failures, signed) };
}

const askedOf = async (signer) => (await signer.log()).map(({ body }) => JSON.parse(body));

describe('a sign that is a URL', () => {
  it('gets JSON with all that the client and the call give, and the bucket gets none', async () => {
    const { bucket, signer } = await open();
    const ff = client({
      auth: { bearer: 'secret' },
      headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
      URLParams: { team: 'secret' },
    });
    const options = { headers: { 'X-Album': 'secret' }, metadata: { album: 'Tríp' } };
    const { key } = await ff.upload({ sign: new URL(signer.url) }, file, options);
    expect(key).to.equal('ada/1');
    const [{ method, url, headers, body }] = await signer.log();
    expect([method, url.split('?')[1]]).to.deep.equal(['POST', 'team=secret']);
    expect(headers).to.include({
      authorization: 'Bearer secret',
      'content-type': 'application/json',
      'x-album': 'secret',
    });
    expect(JSON.parse(body)).to.deep.include({
      operation: 'PutObject',
      metadata: options.metadata,
    });
    expect(JSON.stringify(await bucket.log()))
      .to.include('PUT')
      .but.not.include('secret');
  });

  it("is asked with the call's own auth, and refreshes it", async () => {
    const { signer } = await open({ status: 401 });
    const auth = { bearer: 'old', refresh: () => 'new' };
    await client({ auth: { bearer: 'other' } }).upload({ sign: signer.url }, file, { auth });
    expect(await signer.header('authorization')).to.deep.equal(['Bearer old', 'Bearer new']);
  });

  it("gets none of the client's headers on another origin", async () => {
    const { signer } = await open();
    await client({ headers: { 'X-Api-Key': 'secret' } }).upload({ sign: signer.otherUrl }, file);
    expect(await signer.header('x-api-key')).to.deep.equal([undefined]);
  });

  it("is tried again, unseen by the call's hooks and progress", async () => {
    const { signer } = await open({ status: 503 }, NETWORK_ERROR);
    const [afterSend, errorHandler, onUploadProgress] = [spy(), spy(), spy()];
    const ff = client({ afterSend, errorHandler, errorMsg: 'No', retry: { delay: 1 } });
    await ff.upload({ sign: signer.url }, file, { onUploadProgress });
    expect([afterSend.calls.length, errorHandler.calls.length]).to.deep.equal([1, 0]);
    expect(new Set(onUploadProgress.values.map(({ total }) => total))).to.deep.equal(
      new Set([file.size]),
    );
  });

  it('fails the call with its own status and body', async () => {
    const { bucket, signer } = await open({ status: 413, json: { message: 'Too large' } });
    const error = await failure(client().upload({ sign: signer.url }, file), 'status');
    expect([error.status, error.response.responseJSON]).to.deep.equal([
      413,
      { message: 'Too large' },
    ]);
    expect(error.message).to.include(new URL(signer.url).pathname);
    expect([await signer.count(), await bucket.count()]).to.deep.equal([1, 0]);
  });

  it('is refused by name if it answers with a page, or with other JSON', async () => {
    const { signer } = await open(
      { type: 'text/html', body: '<p>secret' },
      { json: { link: 'secret' } },
    );
    for (const [kind, words] of [
      ['decode', 'Is it the signing endpoint?'],
      ['callback', '`sign` must return'],
    ]) {
      const error = await failure(client().upload({ sign: signer.url }, file), kind);
      expect(error.message).to.include(words).but.not.include('secret');
    }
  });

  it('has its answer read as UTF-8, whatever its label', async () => {
    const json = { url: (await script({})).url, key: 'zoë/1' };
    const { signer } = await open({ type: 'application/json; charset=iso-8859-1', json });
    expect((await client().upload({ sign: signer.url }, file)).key).to.equal('zoë/1');
  });

  it('has its request closed by abort()', async () => {
    const { signer } = await open(STALL);
    const call = client().upload({ sign: signer.url }, file);
    await signer.held();
    call.abort();
    await signer.closedEarly();
  });

  it('signs for cancelUpload()', async () => {
    const { bucket, signer } = await open();
    await client().cancelUpload({ sign: signer.url, uploadId: 'id', key: 'ada/1' });
    expect(await askedOf(signer)).to.deep.equal([
      { operation: 'AbortMultipartUpload', method: 'DELETE', key: 'ada/1', uploadId: 'id' },
    ]);
    expect((await bucket.log())[0].method).to.equal('DELETE');
  });
});

describe('the key that sign gives', () => {
  it('goes to its hooks before anything is sent, and to each later request', async () => {
    const bucket = await script({ headers: { ETag: '"part"' } });
    const seen = [];
    function sign({ operation, key }) {
      seen.push([operation, key]);
      if (operation === 'UploadPart') return bucket.url;
      return { result: 'id', key: 'ada/1' };
    }
    const note =
      (name) =>
      async (...values) =>
        seen.push([name, ...values, await bucket.count()]);
    const hooks = { onKey: note('onKey'), onUploadId: note('onUploadId') };
    const { key } = await client().upload({ sign, ...hooks }, file, { chunkSize: 1 });
    expect([key, ...seen]).to.deep.equal([
      'ada/1',
      ['CreateMultipartUpload', undefined],
      ['onKey', 'ada/1', 0],
      ['onUploadId', 'id', 'ada/1', 0],
      ['UploadPart', 'ada/1'],
      ['CompleteMultipartUpload', 'ada/1'],
    ]);
  });

  it('is that of the attempt which stored the file', async () => {
    const bucket = await script({ status: 503 }, {});
    const sign = spy(() => ({ url: bucket.url, key: `key ${sign.calls.length}` }));
    const { key } = await client({ retry: { delay: 1 } }).upload({ sign, key: 'kept' }, file);
    expect([...sign.values.map((it) => it.key), key]).to.deep.equal(['kept', 'key 1', 'key 2']);
  });

  it('changes nothing if it comes after an abort, which its signal tells', async () => {
    const [bucket, onKey] = [await script({}), spy()];
    let answer;
    const sign = spy(() => new Promise((resolve) => (answer = resolve)));
    const call = client().upload({ sign, onKey }, file);
    await until(() => answer);
    const [[, { signal }]] = sign.calls;
    expect(signal.aborted).to.equal(false);
    call.abort();
    await rejection(call);
    expect(signal.aborted).to.equal(true);
    answer({ url: bucket.url, key: 'late' });
    expect([await bucket.countAfterPause(), onKey.calls]).to.deep.equal([0, []]);
  });

  it('leaves the signal of an answered sign alone', async () => {
    const bucket = await script({});
    const sign = spy(() => bucket.url);
    expect(await client().upload({ sign }, file)).not.to.have.property('key');
    expect(sign.calls[0][1].signal.aborted).to.equal(false);
  });
});
