import FarFetch, { FarFetchError, errorKind, isStatusError } from 'far-fetch-wasm';
import type { ErrorKind, FailedRequest, SafeResult } from 'far-fetch-wasm';
import { typeOf } from './exact.js';

interface Problem {
  message: string;
}
declare const thrown: unknown;

// safe() narrows by kind.
const result = await new FarFetch().get('/people').safe();
typeOf(result).is<SafeResult>();
if (!result.ok) {
  typeOf(result.error).is<unknown>();
  if (result.kind === 'status') {
    typeOf(result.error.status).is<number>();
    typeOf(result.error.response.responseJSON).is<unknown>();
    typeOf(result.error).is<FarFetchError>();
    if (isStatusError<Problem>(result.error)) {
      typeOf(result.error.response.responseJSON).is<Problem | null>();
    }
  }
  if (result.kind === 'limit') typeOf(result.error.request).is<FailedRequest>();
  if (result.kind === 'timeout') typeOf(result.error).is<DOMException>();
  // A reason for an abort, and what a hook throws, can be anything.
  if (result.kind === 'abort' || result.kind === 'callback') typeOf(result.error).is<unknown>();
}

typeOf(errorKind(thrown)).is<ErrorKind | undefined>();

if (isStatusError<Problem>(thrown)) {
  typeOf(thrown.kind).is<'status'>();
  typeOf(thrown.request.attempts).is<number>();
  typeOf(thrown.response.responseJSON).is<Problem | null>();
  // @ts-expect-error a proxy may have answered with HTML
  thrown.response.responseJSON.message.trim();
}
if (isStatusError(thrown)) typeOf(thrown.response.responseJSON).is<unknown>();

// The guard also mends the `any` that `instanceof` gives, and leaves the other kinds in the `else`.
if (thrown instanceof FarFetchError) {
  // @ts-expect-error the body may be null
  if (isStatusError<Problem>(thrown)) thrown.response.responseJSON.message.trim();
  else typeOf(thrown.status).is<number>();
}
