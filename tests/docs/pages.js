import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/lib/commands.js';

const FENCE = /^(?<indent> *)```(?<language>\S*).*\n(?<code>[^]*?)^\k<indent>```$/gm;

export const NAMES_ITS_FILE = /^ *\/\/ ([\w./-]+\.[cm]?jsx?)\n/;

/** The page whose examples are run by tests/bucket-manual. */
export const NEEDS_MINIO = 'docs/buckets.md';

/** The page whose TypeScript is run as well as compiled. Its examples share the client of the first. */
export const RUNS_ITS_TYPESCRIPT = 'docs/openapi.md';

export const readPage = (path) => readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n');

/** The README and the manual, as paths from the root. */
export const pages = ['', 'docs/'].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => folder + name),
);

/** Those that rustdoc includes too. */
export const RUST_PAGES = pages.filter((page) => page.startsWith('docs/rust'));

export const withoutBlocks = (text) => text.replace(FENCE, '');

const LINK = /\]\(([^)\s]+)|^\[[^\]]+\]: (\S+)|\b(?:href|src)="([^"]+)"/gm;

/** The targets of a page's links and images, as they are written. */
export function relativeLinks(page) {
  const prose = withoutBlocks(readPage(page)).replaceAll(/`[^`\n]*`/g, '');
  const links = [...prose.matchAll(LINK)].map((match) => match.slice(1).find(Boolean));
  return links.filter((link) => !URL.canParse(link));
}

/** Every fenced block. `line` is that of its first line of code. */
export const blocks = pages.flatMap((page) => {
  const text = readPage(page);
  return [...text.matchAll(FENCE)].map(({ index, groups: { language, code } }) => {
    const line = text.slice(0, index).split('\n').length + 1;
    return { page, line, language, code };
  });
});
