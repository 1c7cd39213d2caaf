import { outputOf, ScriptError } from '../lib/commands.js';
import { findWebKit } from '../lib/webkit.js';
import { hasApt, installDebianPackages } from './system.js';

export const chromedriver = process.env.CHROMEDRIVER || 'chromedriver';

/**
 * Installs those that are missing in one step, so that a user without root is asked only once.
 * @param {('chromium' | 'firefox' | 'webkit' | 'chromedriver')[]} names
 */
export async function ensureBrowsers(names) {
  // Imported late: it needs the npm dependencies, which set-up may only just have installed.
  const { findBrowser } = await import('../lib/browser.js');
  const programs = {
    chromium: {
      find: () => findBrowser('chromium'),
      debianPackages: ['chromium'],
      advice: 'Put Chromium or Chrome on PATH, or set CHROME_BIN.',
    },
    firefox: {
      find: () => findBrowser('firefox'),
      debianPackages: ['firefox-esr'],
      advice: 'Put Firefox on PATH, or set FIREFOX_BIN.',
    },
    webkit: {
      // The tests use WebKit only on Linux.
      find: () => process.platform !== 'linux' || findWebKit(),
      debianPackages: ['webkit2gtk-driver', 'xvfb'],
      advice:
        "Put WebKitWebDriver and Xvfb on PATH, and set WEBKIT_BIN to WebKitGTK's MiniBrowser.",
    },
    chromedriver: {
      find: () => outputOf([chromedriver, '--version']),
      debianPackages: ['chromium-driver'],
      advice: 'Put chromedriver on PATH, or set CHROMEDRIVER.',
    },
  };
  const missing = () => names.map((name) => programs[name]).filter(({ find }) => !find());

  const wanted = missing().flatMap(({ debianPackages }) => debianPackages);
  if (wanted.length === 0) return;
  if (hasApt()) installDebianPackages(wanted);
  const remedies = missing().map(({ advice }) => advice);
  if (remedies.length > 0)
    throw new ScriptError(['A browser or its driver is missing.', ...remedies].join('\n'));
}
