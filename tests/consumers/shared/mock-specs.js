// Tests as an app would write them. Vitest and Jest both run them, with their globals.
import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import { EXPECTED, mainJob } from './main-job.js';

const origin = process.env.API_ORIGIN;

// The test server has no /people, so only a mock can answer these.
const client = new FarFetch({ baseURL: origin });
const people = `${origin}/people`;

async function expectMockedPeople() {
  const { responseJSON } = await client.post('/people', { data: { name: 'Zoë' } });
  expect(responseJSON).toEqual({ id: 1, name: 'Zoë' });
  const error = await client.get('/people').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FarFetchError);
  expect(error.status).toBe(403);
  expect(error.response.responseJSON).toEqual({ error: 'private' });
}

export function testRealServer() {
  test('reaches a real server', async () => {
    expect(await mainJob({ FarFetch, FarFetchError }, origin)).toEqual(EXPECTED);
  });
}

export function testMSW({ http, HttpResponse }, { setupServer }) {
  test('is answered by MSW', async () => {
    const server = setupServer(
      http.post(people, async ({ request }) =>
        HttpResponse.json({ id: 1, ...(await request.json()) }),
      ),
      http.get(people, () => HttpResponse.json({ error: 'private' }, { status: 403 })),
    );
    server.listen({ onUnhandledRequest: 'error' });
    await expectMockedPeople().finally(() => server.close());
  });
}

export function testFetchMock(fetchMock) {
  test('is answered by fetch-mock', async () => {
    fetchMock
      .mockGlobal()
      .post(people, ({ options }) => ({ id: 1, ...JSON.parse(options.body) }))
      .get(people, { status: 403, body: { error: 'private' } });
    await expectMockedPeople().finally(() => fetchMock.hardReset());
  });
}
