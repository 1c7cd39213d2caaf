// Shows the very files that the demos run, and the same demos in Rust.
import FarFetch from 'far-fetch-wasm';
import { create, find } from './dom.js';
import { describeFailure } from './failure.js';
import { highlight } from './highlight.js';

/** @typedef {import('./highlight.js').Language} Language */

const TYPE_COMMENT = /^ *\/\*\*.*?\*\/\r?\n(\r?\n)?/gms;

/** @type {[Language, string][]} */
const LANGUAGES = [
  ['js', 'JavaScript'],
  ['rs', 'Rust'],
];

const STORAGE_KEY = 'listing-language';

/** @returns {Language} */
function recallLanguage() {
  try {
    return localStorage.getItem(STORAGE_KEY) === 'rs' ? 'rs' : 'js';
  } catch {
    return 'js';
  }
}

/** @param {Language} language */
function rememberLanguage(language) {
  try {
    localStorage.setItem(STORAGE_KEY, language);
  } catch {
    // Where storage is blocked, the choice lasts as long as the page.
  }
}

/**
 * @param {string} path
 * @param {Language} language
 */
async function listingOf(path, language) {
  try {
    const source = await new FarFetch().get(path).text();
    return highlight(source.replace(TYPE_COMMENT, '').trimEnd(), language);
  } catch (error) {
    return [`The source did not load. ${describeFailure(error)}`];
  }
}

/**
 * @param {Element} figure Its link names the file.
 * @param {(language: Language) => void} choose
 * @returns {Promise<(language: Language) => void>} Shows the figure in a language.
 */
async function mountSource(figure, choose) {
  const link = find('a', HTMLAnchorElement, figure);
  const code = find('code', HTMLElement, figure);
  const stem = link.text.replace(/\w+$/, '');
  const versions = await Promise.all(
    LANGUAGES.map(async ([language, name]) => {
      const button = create('button', { type: 'button', value: language }, name);
      button.addEventListener('click', () => {
        // Listings above this one change their height, which must not move it.
        const { top } = button.getBoundingClientRect();
        choose(language);
        rememberLanguage(language);
        scrollBy(0, button.getBoundingClientRect().top - top);
      });
      return { language, button, listing: await listingOf(stem + language, language) };
    }),
  );
  const buttons = versions.map(({ button }) => button);
  link.before(create('div', { role: 'group', ariaLabel: 'Language' }, ...buttons));

  return (chosen) => {
    link.href = link.text = stem + chosen;
    for (const { language, button, listing } of versions) {
      button.ariaPressed = String(language === chosen);
      if (language === chosen) code.replaceChildren(...listing);
    }
  };
}

/**
 * One choice of language holds for all the figures, and for later visits.
 * @param {Element[]} figures
 */
export async function showSources(figures) {
  /** @type {((language: Language) => void)[]} */
  let views = [];
  /** @param {Language} language */
  const choose = (language) => views.forEach((show) => show(language));
  views = await Promise.all(figures.map((figure) => mountSource(figure, choose)));
  choose(recallLanguage());
}
