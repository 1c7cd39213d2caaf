import { outputOf, ScriptError } from '../lib/commands.js';
import { findWebKit } from '../lib/webkit.js';
import { hasApt, installDebianPackages } from './system.js';

/**
 * @param {string} name
 * @param {string[]} debianPackages
 * @param {string} setting The environment variable that points to the program.
 * @param {() => unknown} find
 */
async function ensureProgram(name, debianPackages, setting, find) {
  if (find()) return;
  if (hasApt()) await installDebianPackages(debianPackages);
  if (!find()) throw new ScriptError(`${name} is missing. Put it on PATH, or set ${setting}.`);
}

/** @param {import('../lib/browser.js').BrowserName} name */
async function browserFinder(name) {
  // Imported late: it needs the npm dependencies, which set-up may only just have installed.
  const { findBrowser } = await import('../lib/browser.js');
  return () => findBrowser(name);
}

export const chromedriver = process.env.CHROMEDRIVER || 'chromedriver';

export const ensureChromium = async () =>
  ensureProgram('Chromium or Chrome', ['chromium'], 'CHROME_BIN', await browserFinder('chromium'));

export const ensureFirefox = async () =>
  ensureProgram('Firefox', ['firefox-esr'], 'FIREFOX_BIN', await browserFinder('firefox'));

export async function ensureWebKit() {
  // WebKitGTK's driver exists only there, and the tests leave WebKit out elsewhere.
  if (process.platform !== 'linux') return;
  const name = "WebKitGTK's MiniBrowser, WebKitWebDriver or Xvfb";
  await ensureProgram(name, ['webkit2gtk-driver', 'xvfb'], 'WEBKIT_BIN', findWebKit);
}

export const ensureChromedriver = () =>
  ensureProgram('chromedriver', ['chromium-driver'], 'CHROMEDRIVER', () =>
    outputOf([chromedriver, '--version']),
  );
