// What only a server's runtime must do: show each hop of a redirect, so that it can be judged.
export async function serverJob({ FarFetch }, origin, otherOrigin) {
  const client = new FarFetch({ baseURL: origin, headers: { 'X-Api-Key': 'secret' } });
  async function keyAfterRedirect(to) {
    const data = { headers: { Location: `${to}/echo` } };
    const { redirected, responseJSON } = await client.get('/redirect', { data });
    return [redirected, responseJSON.headers['x-api-key'] ?? 'no key'];
  }
  return [await keyAfterRedirect(origin), await keyAfterRedirect(otherOrigin)];
}

export const EXPECTED_OF_SERVER = [
  [true, 'secret'],
  [true, 'no key'],
];
