import { expect } from 'chai';
import { MINUTES, collect, never, times, until } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { itWith, origin } from '../helpers/environment.js';
import { inChunks, mockFetch, spy, thrower, withReplaced, withStatus } from '../helpers/mocks.js';
import { runInNode } from '../helpers/node.js';
import { EVENTS, NDJSON } from '../helpers/server.js';

const LONG = { timeout: MINUTES, totalTimeout: MINUTES };

/** Ways for a call to go, each to its end. */
const LIFETIMES = {
  success: (ff) => ff.get('/a'),
  'a body method': (ff) => ff.get('/a', { fetch: inChunks(['a'], 'text/html') }).text(),
  'an empty response': (ff) => ff.get('/a', { fetch: withStatus(204) }),
  'an error status': (ff) => failure(ff.get('/a', { fetch: withStatus(500) }), 'status'),
  'a network error': (ff) =>
    failure(ff.get('/a', { fetch: thrower(new TypeError('down')) }), 'network'),
  'a timeout': (ff) => failure(ff.get('/a', { fetch: never, timeout: 1 }), 'timeout'),
  'a retry': (ff) =>
    ff.get('/a', { fetch: mockFetch(withStatus(503), withStatus(204)), retry: { delay: 1 } }),
  'a refresh': (ff) =>
    ff.get('/a', {
      fetch: mockFetch(withStatus(401), withStatus(204)),
      auth: { bearer: 'old', refresh: async () => 'new' },
    }),
  'an abort during backoff': (ff) => {
    const retry = {
      delay: MINUTES,
      onRetry: () => void Promise.resolve().then(() => call.abort()),
    };
    const call = ff.get('/a', { fetch: mockFetch(withStatus(503)), retry });
    return failure(call, 'abort');
  },
  'a shared, queued request': (ff) =>
    Promise.all(times(4, (n) => ff.get(`/${n % 2}`, { dedupe: true, concurrency: 1 }))),
  'a stream read to its end': (ff) =>
    collect(ff.ndjson('/a', { fetch: inChunks(['1\n'], NDJSON) })),
  'a stream that is left': async (ff) => {
    const events = ff.events('/a', { fetch: inChunks(['data: a\n\n'], EVENTS) });
    await events.next();
    await events.return();
  },
};

function watchedSignal() {
  const { signal } = new AbortController();
  const listeners = new Set();
  signal.addEventListener = (_type, listener) => listeners.add(listener);
  signal.removeEventListener = (_type, listener) => listeners.delete(listener);
  return { signal, listeners };
}

/** Runs `test` with the set of long timers that are running. */
function withWatchedTimers(test) {
  const { setTimeout, clearTimeout } = globalThis;
  const running = new Set();
  const set = (callback, delay) => {
    const timer = setTimeout(callback, delay);
    if (delay >= 20_000) running.add(timer);
    return timer;
  };
  const clear = (timer) => {
    running.delete(timer);
    clearTimeout(timer);
  };
  return withReplaced(globalThis, 'setTimeout', set, () =>
    withReplaced(globalThis, 'clearTimeout', clear, () => test(running)),
  );
}

describe('a call that is over', () => {
  it('had a listener and timers while it ran', () =>
    withWatchedTimers(async (timers) => {
      const { signal, listeners } = watchedSignal();
      const call = client({ fetch: never, signal, ...LONG }).get('/a');
      await until(() => timers.size === 2 && listeners.size > 0);
      call.abort();
      await failure(call, 'abort');
      expect([timers.size, listeners.size]).to.eql([0, 0]);
    }));

  for (const [title, run] of Object.entries(LIFETIMES)) {
    it(`leaves no listener or timer after ${title}`, () =>
      withWatchedTimers(async (timers) => {
        const { signal, listeners } = watchedSignal();
        await run(client({ fetch: mockFetch(), signal, ...LONG }));
        expect({ timers: timers.size, listeners: listeners.size }).to.eql({
          timers: 0,
          listeners: 0,
        });
      }));
  }

  it('leaves nothing on a signal that thousands of calls share', async () => {
    const { signal, listeners } = watchedSignal();
    const ff = client({ fetch: () => Response.json(1), signal, ...LONG });
    for (let round = 0; round < 20; round += 1) await Promise.all(times(100, () => ff.get('/a')));
    expect(listeners.size).to.equal(0);
  });

  itWith('Node', 'lets Node exit at once, with no warning, whatever its timeouts', async () => {
    const output = await runInNode(`
      const { signal } = new AbortController();
      const ff = new FarFetch({ baseURL: '${origin}', signal, timeout: ${MINUTES}, totalTimeout: 2 ** 32 });
      const auth = { bearer: 'old', refresh: () => 'new', refreshTimeout: ${MINUTES} };
      await ff.get('/reply?bearer=new', { auth });
      await ff.get('/reply?type=text/html&body=unread');
      await Promise.all(Array.from({ length: 30 }, () => ff.get('/echo')));
      console.log('done');`);
    expect(output).to.eql({ stdout: 'done\n', stderr: '' });
  });

  it('derives no signal from the given one when it has read the body', async () => {
    const { signal } = new AbortController();
    const any = spy();
    await withReplaced(AbortSignal, 'any', any, () => client({ signal }).get('/echo'));
    expect(any.values).to.eql([]);
  });

  itWith('Node', 'lets its signal abort an unread body after garbage collection', async () => {
    const { stdout } = await runInNode(`
      const controller = new AbortController();
      const options = { signal: controller.signal, responseType: 'stream' };
      const reader = (await new FarFetch().get('${origin}/stall-body', options)).body.getReader();
      await reader.read();
      for (const _ of [1, 2]) await new Promise((resolve) => setTimeout(() => resolve(gc())));
      controller.abort(new Error('enough'));
      await reader.read().catch(({ message }) => console.log(message));`);
    expect(stdout).to.equal('enough\n');
  });
});
