// Lets a test say when a time limit runs out. A real one would race with the network: on a busy
// machine, it can fire before the request has arrived. The Rust tests use this in a browser too.

/** A limit that no test waits out, until it calls `passLimit`. */
export const LIMIT = 1_800_000;

const LONGEST_TEST = 60_000;
const running = new Map();
const { setTimeout, clearTimeout } = globalThis;

globalThis.setTimeout = new Proxy(setTimeout, {
  apply(set, receiver, [callback, delay, ...rest]) {
    const timer = Reflect.apply(set, receiver, [callback, delay, ...rest]);
    if (delay <= LIMIT && delay > LIMIT - LONGEST_TEST) running.set(timer, callback);
    return timer;
  },
});

globalThis.clearTimeout = new Proxy(clearTimeout, {
  apply(clear, receiver, [timer]) {
    running.delete(timer);
    return Reflect.apply(clear, receiver, [timer]);
  },
});

/** Fires every timer that was set for `LIMIT`, or for what was left of it, and is still running. */
export function passLimit() {
  for (const [timer, callback] of new Map(running)) {
    if (!running.delete(timer)) continue;
    clearTimeout(timer);
    callback();
  }
}
