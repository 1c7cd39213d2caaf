// Serves the README and docs/ as web pages, so that the playground can link to them.
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, posix } from 'node:path';
import { Marked, Renderer } from 'marked';

const ROOT = new URL('../../', import.meta.url);

/** @type {Record<string, string>} */
const TYPES = { '.md': 'text/html; charset=utf-8', '.png': 'image/png', '.svg': 'image/svg+xml' };

const POLICY = "default-src 'none'; img-src 'self'; style-src 'self' 'unsafe-inline'";

const PATHS = ['', 'docs/']
  .flatMap((folder) => readdirSync(new URL(folder, ROOT)).map((name) => `/${folder}${name}`))
  .filter((path) => TYPES[extname(path)]);

/** @param {string} content */
const page = (content) => `<!doctype html>
<html lang="en">
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<title>FarFetch manual</title>
<link rel="icon" href="/icon.svg" />
<link rel="stylesheet" href="/styles/theme.css" />
<link rel="stylesheet" href="/styles/page.css" />
<link rel="stylesheet" href="/styles/manual.css" />
<nav><a href="/">Playground</a><a href="/docs/README.md">Contents</a></nav>
<main>${content}</main>
</html>`;

/**
 * As GitHub makes it, since the pages link to each other's headings.
 * @param {string} heading
 */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/**
 * @param {string} markdown
 * @param {string} path
 */
function render(markdown, path) {
  /** @param {string} href */
  const leadsSomewhere = (href) =>
    URL.canParse(href) ||
    href.startsWith('#') ||
    PATHS.includes(posix.join(posix.dirname(path), href.split('#')[0]));

  return new Marked({
    renderer: {
      heading({ text, tokens, depth }) {
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      link(link) {
        // Source files are not served, so only the words of a link to one are shown.
        if (leadsSomewhere(link.href)) return Renderer.prototype.link.call(this, link);
        return this.parser.parseInline(link.tokens);
      },
    },
  }).parse(markdown, { async: false });
}

/** @returns {import('./router.js').Routes} */
export function manualRoutes() {
  /** @param {import('./router.js').Exchange} exchange */
  async function serve({ response, url: { pathname } }) {
    const content = await readFile(new URL(`.${pathname}`, ROOT));
    response.setHeader('Content-Type', TYPES[extname(pathname)]);
    response.setHeader('Content-Security-Policy', POLICY);
    response.end(pathname.endsWith('.md') ? page(render(`${content}`, pathname)) : content);
  }
  return Object.fromEntries(PATHS.map((path) => [`GET ${path}`, serve]));
}
