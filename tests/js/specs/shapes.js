import { expect } from 'chai';
import fc from 'fast-check';
import { client } from '../helpers/client.js';

// So few texts and keys that many of the shapes differ in nothing else.
const { value } = fc.letrec((of) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('x', 'y', 'x,y', '', null),
    of('list'),
    of('map'),
  ),
  list: fc.array(of('value'), { maxLength: 3 }),
  map: fc.dictionary(fc.constantFrom('x', 'y', 'x][y', 'b', ''), of('value'), { maxKeys: 2 }),
}));
const SHAPES = fc.sample(fc.record({ a: value, b: fc.constantFrom(null, 'x') }), {
  seed: 1,
  numRuns: 1500,
});

const isMap = (value) => typeof value === 'object' && !Array.isArray(value);

/** Without `null` and what is empty, which the named formats leave out. `asList` writes a list. */
function pruned(value, asList) {
  if (value === null || typeof value !== 'object') return value ?? undefined;
  const entries = Object.entries(value)
    .map(([key, item]) => [key, pruned(item, asList)])
    .filter(([, item]) => item !== undefined);
  if (entries.length === 0) return undefined;
  return Array.isArray(value)
    ? asList(entries.map(([, item]) => item))
    : Object.fromEntries(entries);
}

const asItIs = (items) => items;
const oneAsItself = (items) =>
  items.length === 1 && typeof items[0] === 'string' ? items[0] : items;
const eachField = (fields, map) =>
  Object.entries(fields ?? {}).flatMap(([key, value]) => map(key, value));

// What a server can know of the fields. All else that a format drops, its schema tells by definition.
const MEANINGS = {
  brackets: (fields) => pruned(fields, asItIs),
  indices: (fields) => pruned(fields, asItIs),
  repeat: (fields) => pruned(fields, oneAsItself),
  explode: (fields) =>
    eachField(pruned(fields, oneAsItself), (key, value) =>
      isMap(value) ? Object.entries(value) : [[key, value]],
    ),
  comma: (fields, isMultipart) =>
    eachField(pruned(fields, asItIs), (key, value) => {
      if (typeof value === 'string') return [[key, isMultipart ? value.split(',') : [value]]];
      return [[key, isMap(value) ? Object.entries(value).flat() : value]];
    }),
};

const PLACES = {
  'a query': (fields) => ({ URLParams: fields }),
  'a form': (data) => ({ data, headers: { 'Content-Type': 'application/x-www-form-urlencoded' } }),
  'a multipart body': (data) => ({ data, headers: { 'Content-Type': 'multipart/form-data' } }),
};

const fetch = (url, { body }) =>
  Response.json([url, body instanceof FormData ? [...body] : `${body}`]);

describe('two shapes are sent differently or refused', () => {
  for (const [queryFormat, meaningOf] of Object.entries(MEANINGS)) {
    for (const [place, optionsOf] of Object.entries(PLACES)) {
      it(`by ${queryFormat} in ${place}`, async () => {
        const [ff, senders] = [client({ queryFormat, fetch }), new Map()];
        const meaning = (fields) => meaningOf(fields, place === 'a multipart body');
        for (const fields of SHAPES) {
          const { ok, kind, response } = await ff.post('/a', optionsOf(fields)).safe();
          if (!ok) {
            expect(kind).to.equal('usage');
            continue;
          }
          const sent = JSON.stringify(response.responseJSON);
          const earlier = senders.get(sent) ?? fields;
          expect(meaning(fields), `${JSON.stringify([fields, earlier])} as ${sent}`).to.eql(
            meaning(earlier),
          );
          senders.set(sent, fields);
        }
        expect(senders.size).to.be.above(30);
      });
    }
  }
});
