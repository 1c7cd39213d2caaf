import puppeteer from 'puppeteer-core';
import { findProgram } from './programs.js';

/** @typedef {'chromium' | 'firefox'} BrowserName */

const BROWSERS = {
  chromium: {
    setting: 'CHROME_BIN',
    commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'],
    macApp: '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  },
  firefox: {
    setting: 'FIREFOX_BIN',
    commands: ['firefox-esr', 'firefox'],
    macApp: '/Applications/Firefox.app/Contents/MacOS/firefox',
  },
};

/**
 * The path of a browser: `CHROME_BIN` or `FIREFOX_BIN` if set, else the first one on `PATH`.
 * @param {BrowserName} name
 * @returns {string | undefined}
 */
export function findBrowser(name) {
  const { setting, commands, macApp } = BROWSERS[name];
  return findProgram([...commands, macApp], setting);
}

/** Chromium's flags for a quiet headless run. As root it cannot start with its sandbox. */
export function chromiumFlags() {
  return [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    // Else each window loads two pages for an address bar that nobody sees.
    '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
}

/**
 * Starts a headless browser with an empty profile. Firefox is driven over WebDriver BiDi.
 * @param {BrowserName} [name]
 * @param {import('puppeteer-core').LaunchOptions} [options] `args` add to the usual flags.
 * @returns {Promise<import('puppeteer-core').Browser>}
 */
export async function launchBrowser(name = 'chromium', { args = [], ...options } = {}) {
  const executablePath = findBrowser(name);
  if (!executablePath) {
    const { setting, commands } = BROWSERS[name];
    throw new Error(`None of ${commands.join(', ')} is on PATH. Install one, or set ${setting}.`);
  }
  return puppeteer.launch({
    browser: name === 'firefox' ? 'firefox' : 'chrome',
    executablePath,
    headless: true,
    args: name === 'firefox' ? args : [...chromiumFlags(), ...args],
    ...options,
  });
}
