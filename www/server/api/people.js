import { HttpError, readJSONObject, sendJSON, wholeNumberParam } from '../http.js';
import { readMultipart } from '../multipart.js';

const MAX_PEOPLE = 100;
const MAX_TEXT_LENGTH = 80;
const LABELS = { name: 'Name', knownFor: 'Known for' };
const FORM_TYPE = /^(multipart\/|application\/x-www-form-urlencoded)/;

/** @typedef {import('../../demos/people.js').Person} Person */

/** @returns {import('../router.js').Routes} */
export function peopleRoutes() {
  /** @type {Person[]} */
  const people = [
    { id: 1, name: 'Ada Lovelace', knownFor: 'Notes on the Analytical Engine' },
    { id: 2, name: 'Grace Hopper', knownFor: 'The A-0 compiler' },
    { id: 3, name: 'Alan Turing', knownFor: 'The Turing machine' },
  ];
  let lastId = people.length;

  /** @param {number} id */
  function find(id) {
    const person = people.find((other) => other.id === id);
    if (!person) throw new HttpError(404, `Nobody has the id ${id}.`);
    return person;
  }

  /**
   * @param {Record<string, unknown>} fields
   * @param {Person} [self]
   */
  function validate(fields, self) {
    const name = text(fields, 'name');
    if (!name) throw new HttpError(422, 'A name is required.');
    if (people.some((other) => other !== self && other.name === name)) {
      throw new HttpError(409, `${name} is already on the list.`);
    }
    return { name, knownFor: text(fields, 'knownFor') };
  }

  return {
    'GET /api/people'({ response, url }) {
      const wanted = url.searchParams.get('name')?.toLowerCase() ?? '';
      const ids = url.searchParams.getAll('id');
      const matches = people
        .filter(({ name }) => name.toLowerCase().includes(wanted))
        .filter(({ id }) => ids.length === 0 || ids.includes(`${id}`));
      sendJSON(response, url.searchParams.has('perPage') ? page(matches, url, response) : matches);
    },
    'GET /api/people.ndjson'({ response }) {
      response.setHeader('Content-Type', 'application/x-ndjson');
      response.end(people.map((person) => `${JSON.stringify(person)}\n`).join(''));
    },
    'GET /api/people/{id}': ({ response, id }) => sendJSON(response, find(id)),
    async 'POST /api/people'({ request, response }) {
      const { fields, files } = FORM_TYPE.test(request.headers['content-type'] ?? '')
        ? await readMultipart(request)
        : { fields: await readJSONObject(request), files: undefined };
      if (people.length >= MAX_PEOPLE) throw new HttpError(409, 'The list is full.');
      const details = validate(fields);
      const person = { id: ++lastId, ...details };
      people.push(person);
      sendJSON(response, { ...person, files }, 201);
    },
    async 'PATCH /api/people/{id}'({ request, response, id }) {
      const changes = await readJSONObject(request);
      const person = find(id);
      sendJSON(response, Object.assign(person, validate({ ...person, ...changes }, person)));
    },
    async 'DELETE /api/people'({ request, response }) {
      const { ids } = await readJSONObject(request);
      if (!Array.isArray(ids) || !ids.every(Number.isInteger)) {
        throw new HttpError(422, '"ids" must be a list of whole numbers.');
      }
      const leaving = [...new Set(ids)].map(find);
      for (const person of leaving) people.splice(people.indexOf(person), 1);
      sendJSON(response, { deleted: leaving.length });
    },
    'DELETE /api/people/{id}'({ response, id }) {
      people.splice(people.indexOf(find(id)), 1);
      response.writeHead(204).end();
    },
  };
}

/**
 * Those of `people` who come after the id in `after`. A `Link` header leads to any others.
 * @param {Person[]} people
 * @param {URL} url
 * @param {import('node:http').ServerResponse} response
 */
function page(people, url, response) {
  const size = Math.max(1, wholeNumberParam(url, 'perPage', MAX_PEOPLE));
  const after = url.searchParams.has('after') ? wholeNumberParam(url, 'after', 2 ** 32) : 0;
  const rest = people.filter(({ id }) => id > after);
  if (rest.length > size) {
    const query = new URLSearchParams(url.searchParams);
    query.set('after', String(rest[size - 1].id));
    response.setHeader('Link', `<${url.pathname}?${query}>; rel="next"`);
  }
  return rest.slice(0, size);
}

/**
 * @param {Record<string, unknown>} fields
 * @param {keyof typeof LABELS} key
 */
function text(fields, key) {
  const value = fields[key] ?? '';
  if (typeof value !== 'string') throw new HttpError(422, `"${key}" must be text.`);
  const trimmed = value.trim();
  if (Array.from(trimmed).length <= MAX_TEXT_LENGTH) return trimmed;
  throw new HttpError(422, `“${LABELS[key]}” can have at most ${MAX_TEXT_LENGTH} characters.`);
}
