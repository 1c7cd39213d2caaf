// Shows the very files that the demos run.
import FarFetch from 'far-fetch-wasm';
import { create, find } from './dom.js';

const TYPE_COMMENT = /^ *\/\*\*.*?\*\/\r?\n(\r?\n)?/gms;

// Enough for the demos. What it does not know stays plain text.
const TOKEN = new RegExp(
  [
    /(?<comment>\/\/.*)/,
    /(?<string>'[^']*'|`[^`]*`)/,
    /(?<keyword>\b(?:import|from|export|const|new|function|async|await|return|for|of)\b)/,
    /(?<number>\b\d+\b)/,
    /(?<call>\w+(?=\())/,
    /\w+|[^]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** @param {string} source */
function highlight(source) {
  return [...source.matchAll(TOKEN)].map(({ 0: text, groups = {} }) => {
    const className = Object.keys(groups).find((name) => groups[name]);
    return className ? create('span', { className }, text) : text;
  });
}

/** @param {Element} figure Its link names the file. */
export async function showSource(figure) {
  const { href } = find('a', HTMLAnchorElement, figure);
  const code = find('code', HTMLElement, figure);
  try {
    const source = await new FarFetch().get(href).text();
    code.replaceChildren(...highlight(source.replace(TYPE_COMMENT, '').trimEnd()));
    code.normalize();
  } catch (error) {
    code.textContent = `The source did not load. ${error}`;
  }
}
