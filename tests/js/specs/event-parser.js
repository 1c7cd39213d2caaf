import { expect } from 'chai';
import fc from 'fast-check';
import { collect } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { cut, cutPoints, forAll } from '../helpers/data.js';
import { itWith, origin } from '../helpers/environment.js';
import { inChunks, toBytes } from '../helpers/mocks.js';
import { EVENTS, reply } from '../helpers/server.js';

const parse = (chunks) =>
  collect(client().events('/a', { fetch: inChunks(chunks, EVENTS), reconnect: false }));
const message = (data, id = '', event = 'message') => ({ event, data, id });

const EXAMPLES = {
  'named events with ids': [
    'event: add\nid: 1\ndata: a\n\ndata: b\n\n',
    [message('a', '1', 'add'), message('b', '1')],
  ],
  'names that repeat and change': [
    'event: add\ndata: 1\n\nevent: add\ndata: 2\n\nevent: b\n\ndata: 3\n\ndata: 4\n\nevent: add\ndata\n\n',
    [
      message('1', '', 'add'),
      message('2', '', 'add'),
      message('3'),
      message('4'),
      message('', '', 'add'),
    ],
  ],
  'several data lines': ['data: a\ndata\ndata: b\n\n', [message('a\n\nb')]],
  'one optional space': ['data:a\n\ndata:  b \n\n', [message('a'), message(' b ')]],
  'colons in a value': ['data: a: b\n\n', [message('a: b')]],
  'comments and unknown fields': [': hi\nData: a\ndata : a\nfoo\ndata: b\n\n', [message('b')]],
  'empty data': ['data\n\ndata:\ndata:\n\n', [message(''), message('\n')]],
  'a block with no data': ['event: add\nid: 7\n\ndata: a\n\n', [message('a', '7')]],
  'an emptied id and name': [
    'id: 1\ndata: a\n\nid\nevent:\ndata: b\n\n',
    [message('a', '1'), message('b')],
  ],
  'an id with a NUL': ['id: 1\n\nid: 2\0\ndata: a\n\n', [message('a', '1')]],
  'CR and CRLF': [
    'data: a\r\rdata: b\r\ndata: c\r\n\r\ndata: d\r\r',
    [message('a'), message('b\nc'), message('d')],
  ],
  'one BOM': [
    '\ufeffdata: a\n\n\ufeffdata: b\n\ndata: \ufeffc\n\n',
    [message('a'), message('\ufeffc')],
  ],
  'an unfinished last event': ['data: a\n\ndata: b\n', [message('a')]],
  'wide characters': ['data: é€😀\u2028\n\n', [message('é€😀\u2028')]],
  'bytes that are not UTF-8': [
    [...toBytes('data: a'), 0xff, 0xe2, 0x82, 10, 10],
    [message('a\ufffd\ufffd')],
  ],
};

const NAMES = ['message', 'add', 'é'];
const line = fc.oneof(
  fc.constantFrom('', '', ':', 'id', 'event', 'event: add', 'event:é', 'retry: x', 'other: 1'),
  fc
    .tuple(
      fc.constantFrom('data', 'data:', 'data: ', 'id:', 'id: '),
      fc.string({ unit: fc.constantFrom('a', ' ', ':', 'é', '😀', '\0'), maxLength: 4 }),
    )
    .map((parts) => parts.join('')),
);
const eventStream = fc
  .tuple(
    // Chromium's EventSource misreads a line break straight after a BOM.
    fc.constantFrom('', '\ufeff:', '\ufeffdata'),
    fc.array(fc.tuple(line, fc.constantFrom('\n', '\r', '\r\n', '\n\n')), {
      maxLength: 30,
      size: 'max',
    }),
  )
  .map((parts) => toBytes(parts.flat(2).join('')));

function readWithEventSource(url) {
  return new Promise((resolve) => {
    const source = new EventSource(url);
    const events = [];
    for (const name of NAMES) {
      source.addEventListener(name, ({ data, lastEventId }) =>
        events.push(message(data, lastEventId, name)),
      );
    }
    source.addEventListener('error', () => {
      source.close();
      resolve(events);
    });
  });
}

describe('the event parser', () => {
  for (const [title, [content, expected]] of Object.entries(EXAMPLES)) {
    it(`reads ${title}, wherever the bytes are cut`, async () => {
      const bytes = toBytes(content);
      for (let point = 0; point < bytes.length; point += 1) {
        expect(await parse(cut(bytes, [point])), `cut at ${point}`).to.eql(expected);
      }
      expect(await parse([...bytes].map((byte) => [byte]))).to.eql(expected);
    });
  }

  it('reads a line break straight after a BOM', async () => {
    expect(await parse(['\ufeff\ndata: a\n\n'])).to.eql([message('a')]);
  });

  it('repeats a long id for many short events', async () => {
    const id = 'x'.repeat(1e6);
    const events = await parse([`id: ${id}\n${'data\n\n'.repeat(20_000)}`]);
    expect(events).to.have.length(20_000);
    expect(events.at(-1)).to.eql(message('', id));
  });

  it('gives the same events for any stream, however it is cut', () =>
    forAll(eventStream, cutPoints, async (bytes, points) => {
      expect(await parse(cut(bytes, points))).to.eql(await parse([bytes]));
    }));

  // Firefox's forgets an id that comes without data.
  itWith('a Chromium page', "agrees with the browser's EventSource", async () => {
    const examples = Object.values(EXAMPLES).map(([content]) => toBytes(content));
    let compared = 0;
    for (const bytes of [...examples, ...fc.sample(eventStream, { seed: 1, numRuns: 100 })]) {
      const url = origin + reply({ type: EVENTS, chunks: [[...bytes]] });
      const [ours, theirs] = await Promise.all([
        collect(client().events(url, { reconnect: false })),
        readWithEventSource(url),
      ]);
      expect(ours, JSON.stringify(new TextDecoder().decode(bytes))).to.eql(theirs);
      compared += theirs.length;
    }
    expect(compared).to.be.above(100);
  });
});
