// Runs the crate's wasm-bindgen tests in headless Chrome, against the test server.
// Usage: node scripts/test-rust-browser.js [part of a test's name]
import { readFileSync, writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startHttp2Server } from '../tests/server/http2.js';
import { findBrowser } from './lib/browser.js';
import { main, root } from './lib/commands.js';
import { runBehaviourTests } from './lib/rust-tests.js';
import { WASM_TARGET } from './lib/toolchain.js';
import { chromedriver } from './setup/browsers.js';

// With `js` too, since it must change nothing for Rust callers.
const FEATURES = 'native,send,http,server-fn,gloo-file,error-path,cookies,tower,tracing,js';

const TEST = ['cargo', 'test', '--locked', '--target', WASM_TARGET, '--features', FEATURES];

/**
 * webdriver.json, with what depends on this machine, this user and this run.
 * @param {string} origins
 */
function capabilities(origins) {
  const settings = JSON.parse(readFileSync(join(root, 'webdriver.json'), 'utf8'));
  const chrome = settings['goog:chromeOptions'];
  if (process.env.CHROME_BIN) chrome.binary = findBrowser('chromium');
  if (process.getuid?.() === 0) chrome.args.push('--no-sandbox');
  // For the HTTP/2 server, which makes its own certificate.
  settings.acceptInsecureCerts = true;
  // A page has no environment, and compiling the origins in would cost a build for each run.
  chrome.args.push(`--user-agent=FarFetchTests ${origins}`);
  return JSON.stringify(settings);
}

await main(async () => {
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-webdriver-'));
  const http2 = await startHttp2Server();
  try {
    const capabilitiesFile = join(directory, 'webdriver.json');
    await runBehaviourTests(TEST, process.argv.slice(2), (origins) => {
      writeFileSync(capabilitiesFile, capabilities(`${origins} ${http2.origin}`));
      return {
        CHROMEDRIVER: chromedriver,
        // The runner's own limits, in seconds, are too short for a busy machine.
        WASM_BINDGEN_TEST_TIMEOUT: '300',
        WASM_BINDGEN_TEST_DRIVER_TIMEOUT: '60',
        WASM_BINDGEN_TEST_WEBDRIVER_JSON: capabilitiesFile,
      };
    });
  } finally {
    http2.close();
    await rm(directory, { recursive: true });
  }
});
