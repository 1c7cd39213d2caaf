import FarFetch from 'far-fetch-wasm';

/**
 * @param {import('../views/token.js').Session} session
 * @param {import('../lib/timeline.js').Timeline} timeline
 */
export function connect(session, timeline) {
  const ff = new FarFetch({
    baseURL: '/api',
    auth: {
      bearer: () => session.token,
      // Runs once, however many calls got a 401.
      async refresh({ client }) {
        session.save(await client.post('/session').json());
      },
    },
    log: timeline.addAttempt,
  });

  const paths = ['/profile', '/inbox', '/orders'];
  return {
    load: () => FarFetch.all(paths.map((path) => ff.get(path))),
    revoke: () => ff.delete('/session'),
  };
}
