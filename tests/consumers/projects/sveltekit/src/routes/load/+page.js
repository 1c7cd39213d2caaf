import FarFetch from 'far-fetch-wasm';

export async function load({ fetch }) {
  const api = new FarFetch({ baseURL: '/api', fetch });
  const byMethod = await api.get('/method').json();
  const awaited = await api.get('/awaited').safe();
  const { error } = await api.get('/missing').safe();
  return {
    byMethod,
    awaited: awaited.ok ? awaited.response.responseJSON : awaited.error.message,
    failure: [error.status, error.response.responseJSON?.name ?? null],
  };
}
