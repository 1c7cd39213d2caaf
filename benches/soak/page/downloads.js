// Downloads whose connection is cut, and which go on by `Range`.
import { check } from '../../page/fixtures.js';
import { randomBytes, toHex } from './content.js';
import { succeeds } from './context.js';

/** @import { Context, Scenario } from './context.js' */

/** More than the 256 bytes that are asked for again, so that there is always a range. */
const LEAST_BEFORE_CUT = 1000;

/**
 * Scripts a file that breaks off once. The server then refuses all but a range, so a download
 * cannot succeed by starting again.
 * @param {Context} context
 * @param {(url: string, cut: () => void) => Promise<string>} download Calls `cut` once bytes have
 *   come: a browser drops what it has not handed over, so a cut by the clock might leave none.
 */
async function checkDownload({ id, random, origins }, download) {
  const body = toHex(randomBytes(random, LEAST_BEFORE_CUT + random(6000)));
  const cutAt = LEAST_BEFORE_CUT + random(body.length - LEAST_BEFORE_CUT);
  const headers = { ETag: `"${id}"` };
  const replies = [
    {
      body: body.slice(0, cutAt),
      headers: { ...headers, 'Content-Length': String(body.length) },
      hold: 'end',
      fail: 'truncate',
    },
    { body, headers, range: true },
  ];
  /** @type {(route: string, init?: RequestInit) => Promise<string>} */
  const control = async (route, init) =>
    (await fetch(`${origins.downloadControl}/${route}/${id}`, init)).text();

  await control('script', { method: 'POST', body: JSON.stringify(replies) });
  /** @type {Promise<unknown> | undefined} */
  let cutting;
  const cut = () => void (cutting ??= control('release', { method: 'POST' }));
  check('the file', await download(`${origins.downloads}/play/${id}?call=${id}`, cut), body);
  await cutting;

  const [first, second, ...others] = JSON.parse(await control('log'));
  check('the first answer', `${first.state} ${first.sent}`, `dropped ${cutAt}`);
  check('whether the second left bytes out', second.sent < body.length, true);
  check('the further requests', others.length, 0);
  // Or the server would keep every file.
  await control('log', { method: 'DELETE' });
}

/** @type {Scenario} */
export const buffered = (context) =>
  checkDownload(context, async (url, cut) => {
    let percent = 0;
    const call = context.client.get(url, {
      resume: true,
      retry: { delay: context.random(20) },
      onDownloadProgress(progress) {
        percent = progress.percent ?? 0;
        if (progress.loaded > 0) cut();
      },
    });
    const text = await (await succeeds(context, call)).text();
    check('the progress', percent, 100);
    return text;
  });

/** @type {Scenario} */
export const streamed = (context) =>
  checkDownload(context, async (url, cut) => {
    const retry = { delay: context.random(20) };
    const call = context.client.get(url, { resume: true, responseType: 'stream', retry });
    const decoder = new TextDecoder();
    let text = '';
    for await (const chunk of (await succeeds(context, call)).body) {
      text += decoder.decode(chunk);
      cut();
    }
    return text;
  });
