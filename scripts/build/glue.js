// Speeds up wasm-bindgen's glue without changing what it does.

const CATCHING_IMPORT =
  /function\(\) \{ return handleError\(function \(([^)]*)\) \{([^]*?)\}, arguments\); \}/g;

/**
 * An import that catches makes a closure and an `arguments` object on every call. This leaves that
 * to the calls that throw.
 * @param {string} glue
 */
export const catchInPlace = (glue) =>
  glue.replace(
    CATCHING_IMPORT,
    'function($1) { try {$2} catch (error) { handleError(() => { throw error; }); } }',
  );
