// Reads the table and expands its shorthand, so that both interpreters get the same plain rows.
import { randomUUID } from 'node:crypto';
import { readFile, readdir } from 'node:fs/promises';

/** @typedef {Record<string, unknown>} Variables */
/** @typedef {{ origin: string, otherOrigin: string, isCrossOrigin: boolean }} Runner */

const FOLDER = new URL('.', import.meta.url);

/**
 * The rows of every JSON file in this folder, each with an `id` for its script on the server.
 * @param {Runner} runner
 */
export async function loadCases(runner) {
  const files = (await readdir(FOLDER)).filter((name) => name.endsWith('.json')).sort();
  const rows = (await Promise.all(files.map((file) => loadTopic(file, runner)))).flat();
  const names = rows.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new Error(`Two rows are named "${repeated}"`);

  const chosen = rows.filter(({ name }) => name.includes(process.env.FAR_FETCH_CASES ?? ''));
  if (chosen.length === 0) throw new Error('No row matches FAR_FETCH_CASES');
  return chosen;
}

/**
 * @param {string} file
 * @param {Runner} runner
 * @returns {Promise<{ name: string }[]>}
 */
async function loadTopic(file, runner) {
  const topic = file.replace(/\.json$/, '');
  /** @type {{ name: string, each?: Variables[] }[]} */
  const rows = JSON.parse(await readFile(new URL(file, FOLDER), 'utf8'));
  return rows.flatMap(({ each = [{}], ...row }) => {
    try {
      if (each.length === 0) throw new Error('`each` is empty');
      return each.map((variant) =>
        instantiate({ ...row, name: `${topic}: ${row.name}` }, variant, runner),
      );
    } catch (error) {
      throw new Error(`${topic}: ${row.name}: ${error}`);
    }
  });
}

/**
 * @param {object} row
 * @param {Variables} variant
 * @param {Runner} runner
 */
function instantiate(row, variant, { origin, otherOrigin, isCrossOrigin }) {
  const id = randomUUID();
  const [base, other] = [origin, otherOrigin].map((start) => `${start}/play/${id}`);
  // Where CORS could hide a wrong range, a download asks again for bytes that it already has.
  const rest = isCrossOrigin ? 'bytes=0-' : 'bytes=5-';
  const common = { origin, otherOrigin, base, other, rest };
  return { ...expand(row, { ...common, ...expand(variant, common) }), id };
}

/**
 * @param {any} value
 * @param {Variables} variables
 * @returns {any}
 */
function expand(value, variables) {
  if (typeof value === 'string') {
    return /^\$\w+$/.test(value) ? lookUp(value, variables) : fill(value, variables);
  }
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) {
    return value.flatMap((item) =>
      item?.$times === undefined ? [expand(item, variables)] : repeat(item, variables).flat(),
    );
  }
  if ('$times' in value) {
    return Object.fromEntries(repeat(value, variables).flatMap(Object.entries));
  }
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [fill(key, variables), expand(item, variables)]),
  );
}

/**
 * @param {{ $times: number, $from?: number, $of: unknown }} repetition
 * @param {Variables} variables
 */
function repeat({ $times, $from = 0, $of, ...unknown }, variables) {
  const [key] = Object.keys(unknown);
  if (key) throw new Error(`Unknown key "${key}" beside $times`);
  const length = expand($times, variables);
  if (!(length > 0)) throw new Error('$times is not a positive number');
  return Array.from({ length }, (_, index) => expand($of, { ...variables, n: $from + index }));
}

/**
 * @param {string} text
 * @param {Variables} variables
 */
function fill(text, variables) {
  return text.replace(/\$\w+/g, (name) => {
    const value = lookUp(name, variables);
    return typeof value === 'string' ? value : JSON.stringify(value);
  });
}

/**
 * @param {string} name With its dollar sign.
 * @param {Variables} variables
 */
function lookUp(name, variables) {
  if (!Object.hasOwn(variables, name.slice(1))) throw new Error(`Unknown variable ${name}`);
  return variables[name.slice(1)];
}
