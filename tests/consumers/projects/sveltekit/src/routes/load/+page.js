import FarFetch from 'far-fetch-wasm';

function parsed(response) {
  try {
    return response.responseJSON;
  } catch (error) {
    return error.message;
  }
}

export async function load({ fetch }) {
  const api = new FarFetch({ baseURL: '/api', fetch });
  const response = await api.get('/found');
  const { error } = await api.get('/missing').safe();
  return {
    read: [await api.get('/called').json(), await response.json()],
    parsed: [response, error.response].map(parsed),
  };
}
