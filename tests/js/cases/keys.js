// Nothing in a row may be ignored, so every key and name is looked up through these.

export function lookUp(table, name, what) {
  if (!Object.hasOwn(table, name)) throw new Error(`Unknown ${what}: ${JSON.stringify(name)}`);
  return table[name];
}

/** Takes what is left of an object once its known keys have been picked out. */
export function refuseRest(rest, what) {
  for (const key of Object.keys(rest)) lookUp({}, key, `key of ${what}`);
}

/** The entry of `table` for `"name"` or `{ "name": argument }`, and that argument. */
export function choose(table, choice, what) {
  const [[name, argument], ...rest] =
    typeof choice === 'string' ? [[choice]] : Object.entries(choice);
  refuseRest(Object.fromEntries(rest), what);
  return [lookUp(table, name, what), argument];
}
