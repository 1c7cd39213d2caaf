// Finds what the manual links to. Nothing else of the repository is served.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { marked } from 'marked';

const PRIVATE_NAME = /^(\..*|node_modules|target|dist)$/i;

/** A linked folder shows only these, since it may also hold files that are not the project's. */
const SOURCE_FILE = /\.(js|ts|rs|toml|md)$/;

/**
 * The path in the repository that a link names, unless it leads elsewhere.
 * @param {string} href
 * @param {string} from The path of the page that has the link.
 */
export function pathOfLink(href, from) {
  if (URL.canParse(href) || href.startsWith('/')) return undefined;
  const [file] = href.split(/[?#]/);
  try {
    return file ? posix.join(posix.dirname(from), decodeURI(file)).replace(/\/$/, '') : from;
  } catch {
    return undefined;
  }
}

/** @param {string} markdown */
function linksIn(markdown) {
  /** @type {string[]} */
  const links = [];
  void marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type === 'link' || token.type === 'image') links.push(token.href);
  });
  return links;
}

/**
 * Follows links from page to page, and into the folders that they name.
 * @param {string} root
 * @param {string} firstPage
 * @returns {Map<string, 'file' | 'folder'>} By path from `root`.
 */
export function linkedFiles(root, firstPage) {
  const realRoot = realpathSync(root);
  /** @type {Map<string, 'file' | 'folder'>} */
  const found = new Map();

  /** @param {string} path */
  function visit(path) {
    if (found.has(path) || path.split(/[/\\]/).some((name) => PRIVATE_NAME.test(name))) return;
    const location = join(realRoot, path);
    // A symbolic link could lead anywhere.
    if (!existsSync(location) || realpathSync(location) !== location) return;

    if (statSync(location).isDirectory()) {
      found.set(path, 'folder');
      for (const entry of readdirSync(location, { withFileTypes: true })) {
        if (entry.isDirectory() || SOURCE_FILE.test(entry.name)) visit(`${path}/${entry.name}`);
      }
      return;
    }
    found.set(path, 'file');
    if (!path.endsWith('.md')) return;
    for (const href of linksIn(readFileSync(location, 'utf8'))) {
      const target = pathOfLink(href, path);
      if (target) visit(target);
    }
  }

  visit(firstPage);
  return found;
}
