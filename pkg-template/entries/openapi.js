// The little of far-fetch-wasm/openapi that is not types. It imports nothing, so it serves every entry.

/** @param {import('../index.js').FarFetch} client */
export const typed = (client) =>
  client.extend({
    queryFormat: client.defaultOptions.queryFormat || 'repeat',
    formFormat: client.defaultOptions.formFormat || 'repeat',
    filesFormat: client.defaultOptions.filesFormat || 'repeat',
  });

/** @param {unknown} client */
export const untyped = (client) => client;

/** @param {unknown} value */
export const jsonText = (value) => JSON.stringify(value);

/** @param {unknown} value */
export const jsonBlob = (value) => new Blob([jsonText(value)], { type: 'application/json' });
