// Serves www/ and, under /pkg/, the built package.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { HttpError } from './http.js';

/** @type {Record<string, string>} */
const TYPES = {
  html: 'text/html; charset=utf-8',
  css: 'text/css; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  rs: 'text/plain; charset=utf-8',
  svg: 'image/svg+xml',
  wasm: 'application/wasm',
};

// With no escapes, and no dot but the extension's, a path cannot leave its folder.
const SERVED_PATH = /^(?!\/server\/)(?:\/[a-z-]+)+\.(html|css|js|rs|svg|wasm)$/;

/** @param {import('./router.js').Exchange} exchange */
export async function serveFile({ request, response, url }) {
  const path = url.pathname === '/' ? '/index.html' : url.pathname;
  const extension = SERVED_PATH.exec(path)?.[1];
  const missing = new HttpError(404, 'There is nothing at this address.');
  if (!extension || !['GET', 'HEAD'].includes(request.method ?? '')) throw missing;

  const folder = path.startsWith('/pkg/') ? '../..' : '..';
  const content = await readFile(new URL(folder + path, import.meta.url)).catch((error) => {
    throw ['ENOENT', 'ENAMETOOLONG'].includes(error.code) ? missing : error;
  });
  response.setHeader('Content-Type', TYPES[extension]);
  if (extension === 'html') response.setHeader('Content-Security-Policy', policy(`${content}`));
  response.end(content);
}

/**
 * An import map has to be inline, so the policy allows it by its hash.
 * @param {string} html
 */
function policy(html) {
  const importMap = /<script type="importmap">(.*?)<\/script>/s.exec(html)?.[1] ?? '';
  // Browsers hash the text with its line endings normalised.
  const hash = createHash('sha256').update(importMap.replaceAll('\r\n', '\n')).digest('base64');
  return [
    "default-src 'self'",
    `script-src 'self' 'wasm-unsafe-eval' 'sha256-${hash}'`,
    // The bucket has another port after each start of the server, and a page can outlive that.
    "connect-src 'self' http://127.0.0.1:*",
    "base-uri 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}
