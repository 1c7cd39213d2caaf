import FarFetch from 'far-fetch-wasm';

const ff = new FarFetch({ baseURL: '/api' });

/**
 * @param {(event: import('far-fetch-wasm').ServerSentEvent) => void} show
 * @param {() => void} showOffline
 * @param {AbortSignal} signal
 */
export async function listen(show, showOffline, signal) {
  // Takes any method, body, headers and auth.
  // A GET resumes by itself, with Last-Event-ID.
  const events = ff.events('/events', {
    onReconnectError: showOffline,
    signal,
  });
  for await (const event of events) {
    show(event);
  }
}
