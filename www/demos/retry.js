import FarFetch from 'far-fetch-wasm';

const ff = new FarFetch({ baseURL: '/api' });

/**
 * @param {number} failures
 * @param {import('../lib/timeline.js').Timeline} timeline
 * @returns {Promise<{ attempt: number }>}
 */
export function callFlaky(failures, timeline) {
  const call = ff.get('/flaky', {
    data: { failures, run: Math.random() },
    timeout: 2000, // for each attempt
    retry: {
      retries: 4,
      onRetry: ({ delay }) => timeline.addWait(delay),
    },
    log: timeline.addAttempt,
  });
  return call.json();
}
