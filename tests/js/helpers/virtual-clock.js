// A clock under which minutes take no time. The network stays real, so only the waits between
// attempts pass by themselves. A limit on silence runs out when the test says so.
import { sleep } from './async.js';
import { withReplaced } from './mocks.js';

const LONGEST_BACKOFF = 10_000;

/** Node's `fetch` has timers of its own. */
const isPlatforms = () => /node:internal/.test(new Error().stack.split('\n')[3]);

export async function withVirtualClock(test) {
  const { setTimeout, clearTimeout } = globalThis;
  const [timers, start] = [new Set(), performance.now()];
  const first = (isWanted) => [...timers].filter(isWanted).sort((a, b) => a.due - b.due)[0];
  let isRunning = true;

  async function fire(timer) {
    clock.now = Math.max(clock.now, timer.due);
    await clock.onTick?.(clock.now);
    if (timers.delete(timer)) timer.callback();
    await sleep(0);
  }

  const clock = {
    now: 0,
    /** It is awaited before each timer fires. */
    onTick: undefined,
    async pass(milliseconds) {
      const end = clock.now + milliseconds;
      for (let timer; (timer = first(({ due }) => due <= end));) await fire(timer);
      clock.now = Math.max(clock.now, end);
    },
  };

  async function skipWaits() {
    for (; isRunning; await sleep(0)) {
      const wait = first(({ delay }) => delay <= LONGEST_BACKOFF);
      if (wait) await fire(wait);
    }
  }

  function set(callback, delay = 0, ...rest) {
    if (isPlatforms()) return setTimeout(callback, delay, ...rest);
    const timer = { callback, delay, due: clock.now + delay };
    timers.add(timer);
    return timer;
  }
  const clear = (timer) => timers.delete(timer) || clearTimeout(timer);

  const skipping = skipWaits();
  try {
    return await withReplaced(globalThis, 'setTimeout', set, () =>
      withReplaced(globalThis, 'clearTimeout', clear, () =>
        withReplaced(
          performance,
          'now',
          () => start + clock.now,
          () => test(clock),
        ),
      ),
    );
  } finally {
    isRunning = false;
    await skipping;
  }
}
