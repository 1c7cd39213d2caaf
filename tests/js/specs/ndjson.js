import { expect } from 'chai';
import fc from 'fast-check';
import { collect, collectUntilFailure } from '../helpers/async.js';
import { client, expectFarFetchError } from '../helpers/client.js';
import { cut, cutPoints, forAll, utf16 } from '../helpers/data.js';
import { inChunks, toBytes } from '../helpers/mocks.js';
import { NDJSON, reply, script } from '../helpers/server.js';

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

  it('honours a UTF-16 BOM and a charset', async () => {
    expect(await parse(utf16('\ufeff"é"\n2\n').map((byte) => [byte]))).to.eql(['é', 2]);
    expect(await parse([[34, 0xe9, 34]], `${NDJSON}; charset=ISO-8859-1`)).to.eql(['é']);
  });

  for (const type of [
    'application/jsonl',
    'application/json',
    'application/stream+json',
    'text/plain',
    'application/octet-stream',
    '',
  ]) {
    it(`accepts the type "${type}"`, async () => {
      expect(await collect(client().ndjson(reply({ type, body: '1\n2\n' })))).to.eql([1, 2]);
    });
  }

  it('reports a bad line by its number, after the good ones, and closes the connection', async () => {
    const endpoint = await script({ type: NDJSON, body: '1\r\n\r\n2\n{oops\n3\n', hold: 'end' });
    const { items, error } = await collectUntilFailure(client().ndjson(endpoint.url));
    expectFarFetchError(error, 'decode', 200);
    expect([items, error.line]).to.eql([[1, 2], 4]);
    expect(error.message).to.match(/line 4/i);
    await endpoint.closedEarly();
  });

  it('reports an unfinished last line', async () => {
    const { error } = await collectUntilFailure(
      client().ndjson(reply({ type: NDJSON, body: '1\n{"a":' })),
    );
    expect(error).to.include({ kind: 'decode', line: 2 });
  });
});
