import FarFetch from 'far-fetch-wasm';

const ff = new FarFetch({ baseURL: '/api' });

/**
 * @param {(event: import('far-fetch-wasm').ServerSentEvent) => void} show
 * @param {AbortSignal} signal
 */
export async function listen(show, signal) {
  // Takes any method, body, headers and auth.
  // A GET resumes by itself, with Last-Event-ID.
  for await (const event of ff.events('/events', { signal })) {
    show(event);
  }
}
