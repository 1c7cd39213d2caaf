// What a consumer does with the features that every entry has.
export async function coreJob({ FarFetch, FarFetchError }, origin) {
  const client = new FarFetch({ baseURL: origin });
  const person = { name: 'Zoë 🦀' };
  const file = new File(['hello'], 'hello.txt', { type: 'text/plain' });

  const query = await client.get('/echo', { data: person });
  const json = await client.post('/echo', { data: person });
  const upload = await client.post('/echo', { data: person, files: file });
  const refusal = { status: 422, json: { error: 'taken' } };
  const error = await client.get('/reply', { data: refusal }).catch((thrown) => thrown);
  const stalled = await client.get('/stall', { timeout: 20 }).safe();

  return {
    query: query.responseJSON.query,
    json: (await json.json()).body,
    upload: upload.responseJSON.parts.map((part) => [part.name, part.value ?? part.text]),
    error: [error instanceof FarFetchError, error.status, error.response?.responseJSON],
    stalled: [stalled.kind, stalled.error.name],
  };
}

export const EXPECTED_OF_CORE = {
  query: [['name', 'Zoë 🦀']],
  json: '{"name":"Zoë 🦀"}',
  upload: [
    ['name', 'Zoë 🦀'],
    ['file', 'hello'],
  ],
  error: [true, 422, { error: 'taken' }],
  stalled: ['timeout', 'TimeoutError'],
};
