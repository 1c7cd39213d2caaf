// Gives an error a stack that reaches the user's code.

/** More WebAssembly frames than a call ever has on the stack. */
const ROOM_FOR_WASM = 100;
const WASM_FRAME = /\n +at .*wasm-function\[.*/g;

/**
 * V8 leaves out the JavaScript frames above `boundary` but keeps those of WebAssembly, which would
 * fill its limit of ten. So this makes room for them, and then removes them.
 * @param {Error} error
 * @param {Function} boundary
 */
export function captureStack(error, boundary) {
  const limit = Error.stackTraceLimit;
  if (!limit || !Error.captureStackTrace) return;
  // `Error` may be frozen.
  Reflect.set(Error, 'stackTraceLimit', limit + ROOM_FOR_WASM);
  try {
    Error.captureStackTrace(error, boundary);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
  if (typeof error.stack === 'string') error.stack = error.stack.replace(WASM_FRAME, '');
}
