// Named to run first: wasm memory never shrinks, so a spec that grew it would hide growth here.
import { expect } from 'chai';
import { client, echoed } from '../helpers/client.js';
import { MIB, largeFile, textFile } from '../helpers/data.js';
import { has } from '../helpers/environment.js';
import { heapBytes, wasmBytes } from '../helpers/memory.js';
import { spy } from '../helpers/mocks.js';
import { expectSoundProgress } from '../helpers/progress.js';

const MILLION = 1_000_000;

describe('memory', function memory() {
  this.timeout(150_000);

  it('of wasm does not grow for a 1 GiB file', async () => {
    const upload = (files, onUploadProgress) =>
      echoed(client().put('/echo', { files, onUploadProgress, retry: true }));
    await upload(textFile('warm-up.txt'), spy());
    const before = wasmBytes();
    const onUploadProgress = spy();
    const { parts } = await upload(largeFile(1024), onUploadProgress);
    expect(parts[0].size).to.equal(1024 * MIB);
    expectSoundProgress(onUploadProgress.values);
    expect(wasmBytes()).to.equal(before);
  });

  it('of wasm does not grow for large JSON in either direction', async () => {
    await client().get('/gzip');
    const before = wasmBytes();
    const data = { text: 'x'.repeat(16 * MIB) };
    expect((await echoed(client().post('/echo', { data }))).size).to.be.above(16 * MIB);
    expect(await echoed(client().get(`/gzip?repeat=${16 * MIB}`))).to.have.length(16 * MIB);
    expect(wasmBytes()).to.equal(before);
  });

  const STREAMS = {
    events: ['/sse', ({ data }) => Number(data)],
    ndjson: ['/ndjson', ({ n }) => n],
  };
  for (const [method, [path, numberOf]] of Object.entries(STREAMS)) {
    it(`is flat while a million items pass through ${method}()`, async () => {
      const measure = () => ({ wasm: wasmBytes(), heap: has('heap figures') ? heapBytes() : null });
      const samples = [];
      let count = 0;
      for await (const item of client()[method](`${path}?repeat=${MILLION}`, {
        reconnect: false,
      })) {
        if (numberOf(item) !== count) expect.fail(`Item ${count} is out of order`);
        count += 1;
        if (count === MILLION / 10 || count === MILLION) samples.push(measure());
      }
      expect(count).to.equal(MILLION);
      // The margins allow for one large network chunk; ten bytes kept for each item would pass them.
      const [early, late] = samples;
      expect(late.wasm - early.wasm).to.be.at.most(6 * MIB);
      if (has('heap figures')) expect(late.heap - early.heap).to.be.at.most(8 * MIB);
    });
  }
});
