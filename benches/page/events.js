// The rows that parse server-sent events.
import { createParser } from 'eventsource-parser';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import FarFetch from 'far-fetch-wasm';
import { answer, check, STUB_URL } from './fixtures.js';
import { timeJobs } from './rounds.js';

/** @import { EventSourceMessage as Event } from 'eventsource-parser' */

const CHUNK_SIZE = 16 * 1024;
const WORDS = ['the', 'engine', 'weaves', 'algebraic', 'patterns', 'as', 'a', 'loom', 'naïvely'];

/** Shaped like a language model's answer: many short events of JSON. */
const EVENTS = Array.from({ length: 20_000 }, (_, index) => ({
  event: 'delta',
  id: String(index),
  data: JSON.stringify({ index, delta: { type: 'text', text: WORDS[index % WORDS.length] } }),
}));

const BYTES = new TextEncoder().encode(
  EVENTS.map(({ event, id, data }) => `event: ${event}\nid: ${id}\ndata: ${data}\n\n`).join(''),
);

const CHUNKS = Array.from({ length: Math.ceil(BYTES.length / CHUNK_SIZE) }, (_, index) =>
  BYTES.slice(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE),
);

const respond = () => {
  const body = new ReadableStream({
    start(controller) {
      for (const chunk of CHUNKS) controller.enqueue(chunk);
      controller.close();
    },
  });
  return answer(body, 'text/event-stream');
};

const responseBody = () => /** @type {ReadableStream<Uint8Array<ArrayBuffer>>} */ (respond().body);

/** Faster than the package's own stream class, which pays for a stream write on every event. */
async function* generateEvents() {
  /** @type {Event[]} */
  const parsed = [];
  const parser = createParser({ onEvent: (event) => parsed.push(event) });
  const decoder = new TextDecoder();
  const reader = responseBody().getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    parser.feed(decoder.decode(read.value, { stream: true }));
    for (let index = 0; index < parsed.length; index++) yield parsed[index];
    parsed.length = 0;
  }
}

const client = new FarFetch({ fetch: respond, reconnect: false });

/** @typedef {(onEvent: (event: Event) => void) => Promise<void>} Reader */

/** @type {(open: () => AsyncIterable<Event>) => Reader} */
const iterating = (open) => async (onEvent) => {
  for await (const event of open()) onEvent(event);
};

/** @type {Record<string, Reader>} */
const READERS = {
  'far-fetch': iterating(() => client.events(STUB_URL)),
  'parser-generator': iterating(generateEvents),
  'parser-stream': iterating(() =>
    responseBody().pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream()),
  ),
  async 'parser-callback'(onEvent) {
    const parser = createParser({ onEvent });
    const decoder = new TextDecoder();
    for (const chunk of CHUNKS) parser.feed(decoder.decode(chunk, { stream: true }));
  },
};

/** @param {string} name */
async function readAll(name) {
  let count = 0;
  await READERS[name](({ event, id, data }) => {
    const expected = EVENTS[count++];
    if (event !== expected.event || id !== expected.id || data !== expected.data) {
      check(name, JSON.stringify({ event, id, data }), JSON.stringify(expected));
    }
  });
  check(`${name}'s count`, count, EVENTS.length);
}

/**
 * Millions of events a second.
 * @param {{ names: string[], pace: import('../types.js').Pace }} settings
 */
export async function eventRates({ names, pace }) {
  const jobs = Object.fromEntries(names.map((name) => [name, () => readAll(name)]));
  const times = await timeJobs(jobs, pace);
  return Object.fromEntries(
    names.map((name) => [name, times[name].map((time) => EVENTS.length / time / 1000)]),
  );
}
