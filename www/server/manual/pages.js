// Turns Markdown, source files and folders into pages.
import { posix } from 'node:path';
import { Marked, Renderer } from 'marked';
import { escapeHTML } from '../html.js';

/** @import { Page } from '../html.js' */

/** @param {string} path */
export const urlOf = (path) => `/${path.split('/').map(encodeURIComponent).join('/')}`;

/** @param {string} html */
const withoutTags = (html) => html.replaceAll(/<[^>]*>/g, '');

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
 * Each cell carries its column's name, for a screen too narrow for columns.
 * @this {Renderer}
 * @param {import('marked').Tokens.Table} table
 */
function labelledTable(table) {
  const { header, rows } = table;
  const names = header.map(({ tokens }) => this.parser.parseInline(tokens));
  const labels = names.map((name) => withoutTags(name).replaceAll('"', '&quot;'));
  /** @type {(cell: import('marked').Tokens.TableCell, column: number) => string} */
  const cell = ({ tokens }, column) =>
    `<td data-label="${labels[column]}"><div>${this.parser.parseInline(tokens)}</div></td>`;
  const head = names.map((name) => `<th>${name}</th>`).join('');
  const body = rows.map((row) => `<tr>${row.map(cell).join('')}</tr>`).join('\n');
  return `<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

/**
 * @param {string} path
 * @param {string} markdown
 * @param {(href: string) => boolean} leadsSomewhere Of any other link, only the words are shown.
 * @returns {Page}
 */
export function markdownPage(path, markdown, leadsSomewhere) {
  let title = '';
  const body = new Marked({
    renderer: {
      heading({ text, tokens, depth }) {
        const html = this.parser.parseInline(tokens);
        title ||= withoutTags(html);
        return `<h${depth} id="${anchorOf(text)}">${html}</h${depth}>`;
      },
      link(link) {
        if (leadsSomewhere(link.href)) return Renderer.prototype.link.call(this, link);
        return this.parser.parseInline(link.tokens);
      },
      table: labelledTable,
    },
  }).parse(markdown, { async: false });
  return { title: title || escapeHTML(path), body };
}

/** @type {(path: string, content: string) => Page} */
function pageNamed(path, content) {
  const title = escapeHTML(path);
  return { title, body: `<h1 class="path">${title}</h1>${content}` };
}

/** @type {(path: string, text: string) => Page} */
export const sourcePage = (path, text) =>
  pageNamed(path, `<pre><code>${escapeHTML(text)}</code></pre>`);

/** @type {(path: string, children: string[]) => Page} */
export function folderPage(path, children) {
  const items = children.map(
    (child) => `<li><a href="${urlOf(child)}">${escapeHTML(posix.basename(child))}</a></li>`,
  );
  return pageNamed(path, `<ul>${items.join('')}</ul>`);
}
