import { expect } from 'chai';
import { client, echoed, expectRefused, failure } from '../helpers/client.js';
import { textFile } from '../helpers/data.js';
import { has } from '../helpers/environment.js';
import { wasmBytes } from '../helpers/memory.js';

const FORM = { method: 'POST', files: textFile('a.txt') };

describe('bytes among the fields', () => {
  const BYTES = {
    Uint8Array: Uint8Array.of(65, 66),
    'part of a buffer': Uint8Array.of(0, 65, 66, 0).subarray(1, 3),
    ArrayBuffer: Uint8Array.of(65, 66).buffer,
    DataView: new DataView(Uint8Array.of(65, 66).buffer),
    ...(has('Node') && { Buffer: Buffer.from('AB') }),
  };
  for (const [type, photo] of Object.entries(BYTES)) {
    it(`are a file part of a multipart body when they are a ${type}`, async () => {
      const { parts } = await echoed(client().post('/echo', { ...FORM, data: { photo } }));
      expect(parts[0]).to.include({ name: 'photo', filename: 'blob', text: 'AB' });
    });

    it(`are refused by name elsewhere when they are a ${type}`, async () => {
      await expectRefused({ data: { photo } }, 'data.photo');
      await expectRefused({ ...FORM, data: { album: { photo } } }, 'data.album');
    });
  }

  it('stay out of WebAssembly memory', async () => {
    const [before, data] = [wasmBytes(), { photo: new Uint8Array(30e6) }];
    const { parts } = await echoed(client().post('/echo', { ...FORM, data }));
    expect([parts[0].size, wasmBytes()]).to.eql([30e6, before]);
  });

  it('are refused once their buffer has been transferred', async () => {
    const bytes = Uint8Array.of(1);
    structuredClone(bytes, { transfer: [bytes.buffer] });
    for (const options of [{ data: bytes }, { data: bytes.buffer }, { ...FORM, data: { bytes } }]) {
      expect((await failure(client().post('/echo', options), 'usage')).message).to.include(
        'detached',
      );
    }
  });

  it('cannot be a stream', async () => {
    for (const photo of [new ReadableStream(), { pipe() {}, path: 'a.png' }]) {
      await expectRefused({ ...FORM, data: { photo } }, 'data.photo');
    }
  });
});
