// Plain uploads, with `files`.
import { check } from '../../page/fixtures.js';
import { randomBytes, sha256 } from './content.js';
import { succeeds } from './context.js';

/** @import { Context, Scenario } from './context.js' */

/**
 * @param {Context} context
 * @param {import('far-fetch-wasm').RequestOptions} [options]
 */
async function sendFiles(context, options) {
  const { id, client, url, random } = context;
  const contents = Array.from({ length: 1 + random(2) }, () =>
    randomBytes(random, 1 + random(20_000)),
  );
  const files = contents.map((bytes, index) => new File([bytes], `${id}-${index}.bin`));
  const call = client.post(url('echo'), { ...options, files });
  const { parts } = (await succeeds(context, call)).responseJSON;
  check('the number of files', parts.length, files.length);
  for (const [index, bytes] of contents.entries()) {
    check('the name', parts[index].filename, files[index].name);
    check('the hash', parts[index].sha256, await sha256(bytes));
  }
}

/** @type {Scenario} */
export const withoutProgress = (context) => sendFiles(context);

/** @type {Scenario} */
export async function withProgress(context) {
  let [up, down] = [0, 0];
  await sendFiles(context, {
    onUploadProgress: ({ percent }) => (up = percent ?? 0),
    onDownloadProgress: ({ percent }) => (down = percent ?? 0),
  });
  check('the progress', `${up} ${down}`, '100 100');
}
