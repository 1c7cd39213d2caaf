// Code that compiled with version 0.1.0, and that more precise types could easily break.
import FarFetch, { FarFetchError } from 'far-fetch-wasm';
import type { Call, ErrorKind, RequestOptions, SafeResult } from 'far-fetch-wasm';

interface Problem {
  message: string;
}
declare const thrown: unknown;
declare const kind: ErrorKind;
declare function show(message: string): void;
const client = new FarFetch();

if (thrown instanceof FarFetchError) show(thrown.response.responseJSON.message);

const result = await client.get<Problem>('/').safe();
result satisfies SafeResult<Problem>;
({ ok: false, kind, error: thrown }) satisfies SafeResult;

class NotFound extends Error {
  path = '';
}
if (!result.ok) show((result.error as NotFound).path);
if (!result.ok && result.kind === 'status') {
  show((result.error as FarFetchError<Problem>).response.responseJSON.message);
  show((result.error as Error).message);
  if (result.error instanceof FarFetchError) show(result.error.response.responseJSON.message);
  else if (result.error instanceof NotFound) show(result.error.path);
}

export class Traced extends FarFetch {
  override fetch<T = unknown>(url: string | URL | Request, options?: RequestOptions): Call<T> {
    if (options?.pathParams) show(`${options.pathParams.id}`);
    return super.fetch<T>(url, { ...options, headers: { ...options?.headers, 'X-Trace': '1' } });
  }
}

new FarFetch({
  beforeSend({ files }) {
    if (files && !(files instanceof Blob) && !('length' in files)) show(`${files.photo}`);
  },
});
