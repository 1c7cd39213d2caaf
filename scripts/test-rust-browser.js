// Runs the crate's wasm-bindgen tests in headless Chrome, against the test server.
// Usage: node scripts/test-rust-browser.js [part of a test's name]
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findBrowser } from './lib/browser.js';
import { main, root } from './lib/commands.js';
import { runBehaviourTests } from './lib/rust-tests.js';
import { chromedriver } from './setup/browsers.js';

// With `js` too, since it must change nothing for Rust callers.
const FEATURES = 'native,send,http,server-fn,gloo-file,error-path,js';

/** webdriver.json, with what depends on this machine and this user. */
async function capabilities() {
  const settings = JSON.parse(await readFile(join(root, 'webdriver.json'), 'utf8'));
  const chrome = settings['goog:chromeOptions'];
  if (process.env.CHROME_BIN) chrome.binary = findBrowser('chromium');
  if (process.getuid?.() === 0) chrome.args.push('--no-sandbox');
  return JSON.stringify(settings);
}

await main(async () => {
  const directory = await mkdtemp(join(tmpdir(), 'far-fetch-webdriver-'));
  try {
    const capabilitiesFile = join(directory, 'webdriver.json');
    await writeFile(capabilitiesFile, await capabilities());
    const browser = ['--headless', '--chrome', '--chromedriver', chromedriver];
    const wasmPack = ['wasm-pack', 'test', ...browser, '--mode', 'no-install', '.'];
    await runBehaviourTests([...wasmPack, '--features', FEATURES], process.argv.slice(2), {
      // The runner's own limits, in seconds, are too short for a busy machine.
      WASM_BINDGEN_TEST_TIMEOUT: '300',
      WASM_BINDGEN_TEST_DRIVER_TIMEOUT: '60',
      WASM_BINDGEN_TEST_WEBDRIVER_JSON: capabilitiesFile,
    });
  } finally {
    await rm(directory, { recursive: true });
  }
});
