// The frame of every page but the playground's own.
const POLICY = "default-src 'none'; img-src 'self'; style-src 'self' 'unsafe-inline'";

/** @typedef {{ title: string, body: string }} Page Both are HTML. */

/** @param {string} text */
export const escapeHTML = (text) =>
  text.replaceAll(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * @param {import('node:http').ServerResponse} response
 * @param {string} type
 * @param {string | Buffer} content
 */
export function sendWithoutScripts(response, type, content) {
  response.setHeader('Content-Type', type);
  response.setHeader('Content-Security-Policy', POLICY);
  response.end(content);
}

/**
 * @param {import('node:http').ServerResponse} response
 * @param {Page} page
 */
export function sendPage(response, { title, body }, status = 200) {
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<title>${title.includes('FarFetch') ? title : `${title} · FarFetch`}</title>
<link rel="icon" href="/icon.svg" />
<link rel="stylesheet" href="/styles/theme.css" />
<link rel="stylesheet" href="/styles/page.css" />
<link rel="stylesheet" href="/styles/manual.css" />
<nav><a href="/">Playground</a><a href="/docs/README.md">Contents</a></nav>
<main>${body}</main>
</html>`;
  response.statusCode = status;
  sendWithoutScripts(response, 'text/html; charset=utf-8', html);
}
