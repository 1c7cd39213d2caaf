import { expect } from 'chai';
import fc from 'fast-check';
import { collect } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { cut, cutPoints, forAll } from '../helpers/data.js';
import { inChunks, toBytes } from '../helpers/mocks.js';
import { NDJSON } from '../helpers/server.js';

const parse = (chunks, type = NDJSON) =>
  collect(client().ndjson('/a', { fetch: inChunks(chunks, type) }));

describe('ndjson', () => {
  it('accepts CRLF, a BOM, blank lines and no last newline, wherever the bytes are cut', async () => {
    const bytes = toBytes('\ufeff{"a":"é😀"}\r\n\r\n \t\nnull\n0\n""\nfalse');
    for (let point = 0; point < bytes.length; point += 1) {
      expect(await parse(cut(bytes, [point])), `cut at ${point}`).to.eql([
        { a: 'é😀' },
        null,
        0,
        '',
        false,
      ]);
    }
  });

  it('gives back any values, however they are cut', () => {
    const lines = fc.array(fc.json({ stringUnit: 'grapheme', maxDepth: 2 }));
    return forAll(
      lines,
      fc.constantFrom('\n', '\r\n'),
      cutPoints,
      async (texts, newline, points) => {
        const values = await parse(cut(toBytes(texts.join(newline)), points));
        expect(values).to.eql(texts.map((text) => JSON.parse(text)));
      },
    );
  });
});
