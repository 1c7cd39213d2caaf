import { passLimit } from '../../support/clock.js';
import { sleep, until } from './async.js';
import { KIB, MIB } from './data.js';
import { origin, otherOrigin } from './environment.js';

// Specs replace the global.
const { fetch } = globalThis;

// The other origin has connections to spare while replies are held.
const control = (path, init) => fetch(`${otherOrigin}${path}`, init);

const idsOfThisTest = [];

// Replies that a failed test leaves held would use up a browser's six connections.
afterEach(async function releaseLeftovers() {
  const ids = idsOfThisTest.splice(0);
  if (this.currentTest.state !== 'failed') return;
  await Promise.all(ids.map((id) => control(`/release/${id}`, { method: 'POST' })));
});

/** The path of a single reply; tests/server/README.md lists the fields. */
export function reply(fields) {
  const asText = (value, name) =>
    typeof value === 'string' && name !== 'json' ? value : JSON.stringify(value);
  const pairs = Object.entries(fields).map(([name, value]) => [name, asText(value, name)]);
  return `/reply?${new URLSearchParams(pairs)}`;
}

/** An endpoint that gives these replies in turn (the last one repeats) and logs what it gets. */
export async function script(...replies) {
  const id = crypto.randomUUID();
  idsOfThisTest.push(id);
  await control(`/script/${id}`, { method: 'POST', body: JSON.stringify(replies) });
  const log = async () => (await control(`/log/${id}`)).json();
  const waitFor = (state, count) =>
    until(async () => {
      const entries = await log();
      return entries.filter((entry) => entry.state === state).length >= count && entries;
    }, `${count} request(s) to be ${state}`);
  const release = (index) =>
    control(`/release/${id}${index === undefined ? '' : `?index=${index}`}`, { method: 'POST' });

  return {
    url: `${origin}/play/${id}`,
    otherUrl: `${otherOrigin}/play/${id}`,
    log,
    count: async () => (await log()).length,
    /** The count once a request that should not have been sent has had time to arrive. */
    countAfterPause: async () => (await sleep(100).then(log)).length,
    header: async (name) => (await log()).map(({ headers }) => headers[name]),
    held: (count = 1) => waitFor('held', count),
    /** Lets `LIMIT` run out once the server is holding the request. */
    async stallPastLimit() {
      await waitFor('held', 1);
      // So that the client has what was sent: a limit that ends with the headers must not pass.
      await sleep(50);
      passLimit();
    },
    closedEarly: (count = 1) => waitFor('closed-early', count),
    release,
    /** Passes a stream's items on, and releases the reply once `count` of them have been read. */
    async *releaseAfter(count, stream) {
      let read = 0;
      for await (const item of stream) {
        yield item;
        if (++read === count) await waitFor('held', 1).then(() => release());
      }
    },
  };
}

/**
 * A reply that repeats `body` for ever: 2 MiB at once, then slowly. WebKit acts on a cancel only
 * when it has nothing left to read, so a flood could keep its connection open for any time.
 */
export function endless({ prefix = '', body, ...fields }) {
  const filling = (size) => body.repeat(size / body.length);
  return {
    ...fields,
    prefix: prefix + filling(2 * MIB),
    body: filling(KIB),
    repeat: true,
    gap: 10,
  };
}

export const OK = { json: { ok: true } };
export const ECHO = { echo: true };
export const STALL = { ...OK, hold: 'headers' };
export const STALL_IN_BODY = {
  type: 'application/json',
  body: '{"ok":',
  suffix: 'true}',
  hold: 'end',
};
// Firefox closes the connection of a cancelled body only when more of it arrives.
export const TRICKLE = { type: 'application/json', body: ' ', repeat: true, gap: 10 };
// A client discards what is still unread when its connection fails.
export const DROP_ON_RELEASE = { hold: 'end', fail: 'truncate' };
export const NETWORK_ERROR = { fail: 'malformed' };
export const EVENTS = 'text/event-stream';
export const NDJSON = 'application/x-ndjson';
