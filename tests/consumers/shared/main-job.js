// What every consumer does with the package, however it imported it.
export async function mainJob({ FarFetch, FarFetchError }, origin) {
  const client = new FarFetch({ baseURL: origin });
  const person = { name: 'Zoë 🦀' };
  const file = new File(['hello'], 'hello.txt', { type: 'text/plain' });

  const query = await client.get('/echo', { data: person });
  const json = await client.post('/echo', { data: person });
  const upload = await client.post('/echo', { data: person, files: file });
  const refusal = { status: 422, json: { error: 'taken' } };
  const error = await client.get('/reply', { data: refusal }).catch((thrown) => thrown);
  const stalled = await client.get('/stall', { timeout: 20 }).safe();
  const events = [];
  for await (const { data } of client.events('/sse', { reconnect: false })) events.push(data);

  return {
    query: query.responseJSON.query,
    json: (await json.json()).body,
    upload: upload.responseJSON.parts.map((part) => [part.name, part.value ?? part.text]),
    error: [error instanceof FarFetchError, error.status, error.response?.responseJSON],
    stalled: [stalled.kind, stalled.error.name],
    events,
  };
}

export const EXPECTED = {
  query: [['name', 'Zoë 🦀']],
  json: '{"name":"Zoë 🦀"}',
  upload: [
    ['name', 'Zoë 🦀'],
    ['file', 'hello'],
  ],
  error: [true, 422, { error: 'taken' }],
  stalled: ['timeout', 'TimeoutError'],
  events: ['0', '1', '2'],
};
