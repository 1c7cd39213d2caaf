// Serves the README, the manual and the files that they link to, each at its path in the repository.
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sendPage, sendWithoutScripts } from '../html.js';
import { HttpError } from '../http.js';
import { linkedFiles, pathOfLink } from './linked-files.js';
import { folderPage, markdownPage, sourcePage, urlOf } from './pages.js';

/** @import { Handler, Routes } from '../router.js' */

const ROOT = fileURLToPath(new URL('../../../', import.meta.url));
const CONTENTS = 'docs/README.md';
const FILES = linkedFiles(ROOT, CONTENTS);

/** @type {Record<string, string>} */
const IMAGE_TYPES = { '.png': 'image/png', '.svg': 'image/svg+xml' };

/** @type {(path: string) => Handler} */
const serveFile =
  (path) =>
  async ({ response }) => {
    const content = await readFile(join(ROOT, path)).catch((error) => {
      throw error.code === 'ENOENT' ? new HttpError(404, 'The file is gone.') : error;
    });
    const extension = posix.extname(path);
    const imageType = IMAGE_TYPES[extension];
    if (imageType) return sendWithoutScripts(response, imageType, content);
    if (extension !== '.md') return sendPage(response, sourcePage(path, `${content}`));
    /** @param {string} href */
    const leadsSomewhere = (href) => URL.canParse(href) || FILES.has(pathOfLink(href, path) ?? '');
    sendPage(response, markdownPage(path, `${content}`, leadsSomewhere));
  };

/** @type {(path: string) => Handler} */
function serveFolder(path) {
  const children = [...FILES.keys()].filter((other) => posix.dirname(other) === path).sort();
  return ({ response }) => sendPage(response, folderPage(path, children));
}

/** @type {Handler} */
const toContents = ({ response }) => response.writeHead(302, { Location: urlOf(CONTENTS) }).end();

/** @returns {Routes} */
export function manualRoutes() {
  /** @type {Routes} */
  const routes = {};
  /** @type {(url: string, handler: Handler) => void} */
  const add = (url, handler) => void (routes[`GET ${url}`] = routes[`HEAD ${url}`] = handler);
  for (const [path, kind] of FILES) {
    if (kind === 'file') add(urlOf(path), serveFile(path));
    else for (const end of ['', '/']) add(urlOf(path) + end, serveFolder(path));
  }
  for (const url of ['/docs', '/docs/']) add(url, toContents);
  return routes;
}
