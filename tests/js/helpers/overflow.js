import { expect } from 'chai';

/**
 * Starts calls with less and less stack left, so that it runs out at many places inside one, and
 * makes an ordinary call after each. It stands alone, so that its source can be run in a process or
 * a page of its own.
 *
 * @returns How each kind of call ended, as counts by outcome.
 */
export async function overflowInsideCalls(FarFetch) {
  const answer = (text) => new Response(text, { headers: { 'Content-Type': 'application/json' } });
  const ff = new FarFetch({
    baseURL: 'http://localhost',
    // In Chromium, a call whose Response was made on a nearly full stack can wait for it for ever.
    fetch: () => Promise.resolve('[1]').then(answer),
    middleware: [(request, next) => next(request)],
    auth: { bearer: () => 'token' },
    beforeSend() {},
    retry: true,
    timeout: 600_000,
    concurrency: 2,
  });
  const start = () => ff.post('/a', { data: { a: [1] }, URLParams: { b: { c: 2 } } });
  const outcomeOf = (call) =>
    call.then(
      ({ responseJSON }) => `gave ${JSON.stringify(responseJSON)}`,
      (error) => (error instanceof Error ? `${error.name}: ${error.message}` : `threw ${error}`),
    );

  /** Recurses until the stack is full, and starts the call `frames` frames before that point. */
  function startNearTheEnd(frames) {
    let call;
    function descend() {
      let height = 0;
      try {
        height = descend() + 1;
      } catch {
        // This is the deepest frame.
      }
      if (height === frames) {
        try {
          call = start();
        } catch (error) {
          call = error;
        }
      }
      return height;
    }
    descend();
    return call instanceof Promise ? call : Promise.reject(call);
  }

  const outcomes = { deep: {}, inFlight: {}, later: {} };
  const count = (kind, outcome) => (outcomes[kind][outcome] = (outcomes[kind][outcome] ?? 0) + 1);
  await start();
  // Successes in a row show that the whole of a call now fits.
  for (let frames = 0, fitted = 0; fitted < 5; frames += 1 + (frames >> 5)) {
    const inFlight = outcomeOf(start());
    const deep = await outcomeOf(startNearTheEnd(frames));
    fitted = deep.startsWith('gave') ? fitted + 1 : 0;
    count('deep', deep);
    count('inFlight', await inFlight);
    count('later', await outcomeOf(start()));
  }
  return outcomes;
}

/** Asserts that the stack did run out, and that it cost no more than the calls then in flight. */
export function expectRecovery({ deep, inFlight, later }) {
  const overflows = Object.keys(deep).filter((outcome) => outcome !== 'gave [1]');
  expect(overflows).not.to.have.length(0);
  for (const outcome of overflows) expect(outcome).to.match(/call stack|recursion/i);
  for (const outcome of Object.keys(inFlight))
    expect(outcome).to.match(/^gave \[1\]$|call stack|recursion/);
  expect(later).to.have.keys('gave [1]');
}
