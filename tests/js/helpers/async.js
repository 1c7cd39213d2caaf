import { expect } from 'chai';

/** A wait that would outlast the test, for proving that something does not wait. */
export const MINUTES = 600_000;

// Specs replace the global in order to count the library's timers.
const { setTimeout } = globalThis;

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export const never = () => new Promise(() => {});

export function deferred() {
  const handle = {};
  handle.promise = new Promise((resolve, reject) => Object.assign(handle, { resolve, reject }));
  return handle;
}

/** Polls until `check` gives something truthy. */
export async function until(check, wanted = `${check}`, seconds = 25) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) expect.fail(`Gave up waiting for ${wanted}`);
    await sleep(5);
  }
}

export function rejection(promise) {
  return promise.then(
    () => expect.fail('Expected a rejection'),
    (reason) => reason,
  );
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The items up to the failure, and the failure. */
export async function collectUntilFailure(iterable) {
  const items = [];
  const reading = async () => {
    for await (const item of iterable) items.push(item);
  };
  return { items, error: await rejection(reading()) };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
