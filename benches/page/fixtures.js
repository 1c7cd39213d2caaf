// What is sent and answered, and the stand-in for `fetch` that answers it.

export const STUB_URL = `${location.origin}/people`;

/**
 * The same as `Person::new` in rust/model.
 * @param {number} id
 */
export const person = (id) => ({
  id,
  name: 'Ada',
  email: 'ada@example.com',
  active: true,
  tags: ['maths', 'engines'],
});

/**
 * One person, or 1 MB of them.
 * @param {'small' | 'large'} size
 */
export const people = (size) =>
  Array.from({ length: size === 'small' ? 1 : 11_000 }, (_, index) => person(index + 1));

/**
 * A response that has a URL, as one from the network does.
 * @param {BodyInit} body
 * @param {string} [type]
 */
export function answer(body, type = 'application/json') {
  const response = new Response(body, { headers: { 'Content-Type': type } });
  return Object.defineProperty(response, 'url', { value: STUB_URL });
}

/**
 * @param {string} what
 * @param {unknown} actual
 * @param {unknown} expected
 */
export function check(what, actual, expected) {
  if (actual === expected) return;
  const [got, wanted] = [actual, expected].map((value) => String(value).slice(0, 200));
  throw new Error(`Wrong result from ${what}: got ${got}, expected ${wanted}`);
}

/**
 * Checks the arguments that a client gave to `fetch`. Too slow to do while the clock runs.
 * @param {string} name
 * @param {Parameters<typeof fetch>} sent
 */
export async function checkRequest(name, sent) {
  const request = new Request(...sent);
  const { method, url, headers } = request;
  check(
    `${name}'s request`,
    [method, url, headers.get('content-type'), await request.text()].join(' '),
    ['POST', STUB_URL, 'application/json', JSON.stringify(person(1))].join(' '),
  );
}
