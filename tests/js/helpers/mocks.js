/** A function that keeps the arguments and `this` of its calls. */
export function spy(implementation = () => {}) {
  function recorder(...args) {
    recorder.calls.push(args);
    recorder.values.push(args[0]);
    recorder.receivers.push(this);
    return implementation.apply(this, args);
  }
  return Object.assign(recorder, { calls: [], values: [], receivers: [] });
}

export const thrower = (error) => () => {
  throw error;
};

/** A `fetch` whose answers come from these functions in turn; the last one repeats. */
export function mockFetch(...answers) {
  const calls = [];
  const fetch = async (url, init) => {
    calls.push({ url, init });
    const answer = answers[Math.min(calls.length, answers.length) - 1];
    return answer ? answer(url, init) : Response.json({ ok: true });
  };
  return Object.assign(fetch, { calls });
}

export const withStatus = (status, headers) => () => new Response(null, { status, headers });

export const untilAborted = (_url, { signal }) =>
  new Promise((_resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
  });

/** An answer whose body arrives in exactly these pieces, which a network cannot promise. */
export const inChunks = (chunks, type) => () =>
  new Response(streamOf(...chunks), { headers: { 'Content-Type': type } });

export function streamOf(...chunks) {
  let next = 0;
  return new ReadableStream({
    pull(controller) {
      if (next < chunks.length) controller.enqueue(toBytes(chunks[next++]));
      else controller.close();
    },
  });
}

export const toBytes = (value) =>
  typeof value === 'string' ? new TextEncoder().encode(value) : Uint8Array.from(value);

/** Runs `test` while a property is replaced. */
export async function withReplaced(object, name, value, test) {
  const original = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { value, configurable: true, writable: true });
  try {
    return await test();
  } finally {
    if (original) Object.defineProperty(object, name, original);
    else delete object[name];
  }
}
