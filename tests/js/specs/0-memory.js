// Named to run first: wasm memory never shrinks, so a spec that grew it would hide growth here.
import { expect } from 'chai';
import { client, echoed } from '../helpers/client.js';
import { MIB, largeFile, textFile } from '../helpers/data.js';
import { has } from '../helpers/environment.js';
import { heapBytes, wasmBytes } from '../helpers/memory.js';
import { spy } from '../helpers/mocks.js';
import { expectSoundProgress } from '../helpers/progress.js';

const MILLION = 1_000_000;

const growth = (samples) => Math.min(...samples.slice(-3)) - Math.min(...samples.slice(0, 3));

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
      const [wasm, heap] = [[], []];
      let count = 0;
      for await (const item of client()[method](`${path}?repeat=${MILLION}`, {
        reconnect: false,
      })) {
        if (numberOf(item) !== count) expect.fail(`Item ${count} is out of order`);
        count += 1;
        if (count % 50_000 !== 0) continue;
        wasm.push(wasmBytes());
        if (has('heap figures')) heap.push(heapBytes());
      }
      expect(count).to.equal(MILLION);
      // The margin allows for network chunks in flight. Keeping ten bytes an item would exceed it.
      expect(growth(wasm)).to.be.at.most(6 * MIB);
      if (has('heap figures')) expect(growth(heap)).to.be.at.most(6 * MIB);
    });
  }
});
