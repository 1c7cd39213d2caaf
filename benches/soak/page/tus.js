// Resumable uploads by tus. The server's receipt shows what it has of each.
import { check } from '../../page/fixtures.js';
import { randomBytes, sha256 } from './content.js';
import { succeeds } from './context.js';
import { sleep } from './probes.js';

/** @import { Call, UploadOptions } from 'far-fetch-wasm' */
/** @import { Context, Scenario } from './context.js' */

/** @typedef {ReturnType<typeof planUpload>} Upload */

/**
 * A file in one to three pieces, which go by XHR if progress is wanted and by `fetch` if not.
 * @param {Context} context
 */
function planUpload({ id, client, random, storeURL }) {
  const bytes = randomBytes(random, 1 + random(20_000));
  const file = random(2) ? new Blob([bytes]) : bytes;
  const chunkSize = Math.ceil(bytes.length / (1 + random(3)));
  const wantsProgress = random(2) === 0;
  const retry = { delay: random(20) };
  let loaded = 0;
  /** @type {UploadOptions} */
  const settings = { chunkSize, retry, metadata: { filename: `${id}.bin` }, errorMsg: String(id) };
  if (wantsProgress) settings.onUploadProgress = (progress) => (loaded = progress.loaded);

  /**
   * Checks that the server has the start of this file, and returns how much of it.
   * @param {string} uploadURL
   * @returns {Promise<number>}
   */
  async function checkStart(uploadURL) {
    const receipt = await (await fetch(uploadURL)).json();
    check('the name', receipt.name, `${id}.bin`);
    check('the hash', receipt.sha256, await sha256(bytes.subarray(0, receipt.size)));
    return receipt.size;
  }

  return {
    size: bytes.length,
    checkStart,

    /**
     * @param {UploadOptions} [options]
     * @param {{ cutAt: number, ending: string }} [fault]
     */
    start: (options, fault) =>
      client.upload(storeURL('tus', fault), file, { ...settings, ...options }),

    /** @param {{ uploadURL: string }} response */
    async checkWhole({ uploadURL }) {
      check('the stored size', await checkStart(uploadURL), bytes.length);
      if (wantsProgress) check('the progress', loaded, bytes.length);
    },
  };
}

/**
 * Aborts an upload some time after it is created. It may finish first.
 * @param {Context} context
 * @param {Upload} upload
 * @returns {Promise<string>} Its address.
 */
async function pause(context, upload) {
  const { random } = context;
  const [moment, wait] = [['created', 'piece', 'timer'][random(3)], random(2 ** random(8))];
  const reason = new Error(`pause ${context.id}`);
  const stop = () => call.abort(reason);
  let uploadURL = '';
  /** @type {Call<any>} */
  const call = upload.start({
    onUploadURL(url) {
      uploadURL = url;
      if (moment === 'created') stop();
      if (moment === 'timer') void sleep(wait).then(stop);
    },
    log: ({ method }) => moment === 'piece' && method === 'PATCH' && stop(),
  });
  const result = await context.outcome(call);
  if (moment === 'created') check('an abort before any piece', result.ok, false);
  if (!result.ok) check(`the reason of kind ${result.kind}`, result.error, reason);
  const kept = await upload.checkStart(uploadURL);
  if (moment === 'created') check('the kept bytes', kept, 0);
  if (moment === 'piece') check('whether the piece was kept', kept > 0, true);
  return uploadURL;
}

/** @type {Scenario} */
export async function whole(context) {
  const upload = planUpload(context);
  await upload.checkWhole(await succeeds(context, upload.start()));
}

/** @type {Scenario} */
export async function cut(context) {
  const { random } = context;
  const upload = planUpload(context);
  // A cut after the last byte loses only the answer.
  const cutAt = random(4) ? 1 + random(upload.size) : upload.size;
  const ending = random(2) ? 'reset' : 'malformed';
  /** @type {string[]} */
  const attempts = [];
  /** @type {UploadOptions['log']} */
  const log = ({ method, status, kind }) => attempts.push(`${method} ${status ?? kind}`);
  await upload.checkWhole(await succeeds(context, upload.start({ log }, { cutAt, ending })));

  // The server takes a piece only at its own offset, so a 204 after the cut shows where it began.
  const fromCut = new Set(attempts.slice(attempts.indexOf('PATCH network')));
  check('the recovery', String([...fromCut]), 'PATCH network,HEAD 200,PATCH 204');
}

/**
 * The abort races the upload, its creation too, so either may win.
 * @type {Scenario}
 */
export async function aborted(context) {
  const { id, random, outcome } = context;
  const upload = planUpload(context);
  const [bySignal, wait] = [random(2) === 0, random(2 ** random(10))];
  const controller = new AbortController();
  const reason = new Error(`abort ${id}`);
  let uploadURL = '';
  const call = upload.start({
    ...(bySignal && { signal: controller.signal }),
    onUploadURL: (url) => (uploadURL = url),
  });
  const ending = outcome(call);
  if (wait > 0) await sleep(wait);
  (bySignal ? controller : call).abort(reason);

  const result = await ending;
  if (result.ok) return upload.checkWhole({ uploadURL });
  check(`the reason of kind ${result.kind}`, result.error, reason);
  if (uploadURL) await upload.checkStart(uploadURL);
}

/**
 * An upload that started again would have a new address, as one must that was found complete.
 * @type {Scenario}
 */
export async function continued(context) {
  const upload = planUpload(context);
  const uploadURL = await pause(context, upload);
  let foundAt = 0;
  /** @type {import('far-fetch-wasm').Middleware} */
  async function noteOffset(request, next) {
    const answer = await next(request);
    if (request.method === 'HEAD') foundAt ||= Number(answer.headers.get('Upload-Offset'));
    return answer;
  }
  const response = await succeeds(context, upload.start({ uploadURL, middleware: [noteOffset] }));
  if (foundAt < upload.size) check('the address', response.uploadURL, uploadURL);
  await upload.checkWhole(response);
}

/** @type {Scenario} */
export async function cancelled(context) {
  const { id, client } = context;
  const upload = planUpload(context);
  const uploadURL = await pause(context, upload);
  const call = client.cancelUpload(uploadURL, { errorMsg: String(id) });
  check('the deletion', (await succeeds(context, call)).status, 204);
  check('the receipt', await (await fetch(uploadURL)).json(), null);
}
