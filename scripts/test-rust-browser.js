// Runs the crate's wasm-bindgen tests in headless Chrome, against the test server.
// Arguments go on to `cargo test`: node scripts/test-rust-browser.js --test retry -- backoff
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from '../tests/server/index.js';
import { findBrowser } from './lib/browser.js';
import { main, root, run } from './lib/commands.js';
import { rustEnvironment } from './lib/toolchain.js';
import { chromedriver } from './setup/browsers.js';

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
  const server = await startServer();
  try {
    const capabilitiesFile = join(directory, 'webdriver.json');
    await writeFile(capabilitiesFile, await capabilities());
    const browser = ['--headless', '--chrome', '--chromedriver', chromedriver];
    const cargoArguments = ['--features', 'send', ...process.argv.slice(2)];
    await run(['wasm-pack', 'test', ...browser, '--mode', 'no-install', '.', ...cargoArguments], {
      env: {
        // The runner's own limits, in seconds, are too short for a busy machine.
        WASM_BINDGEN_TEST_TIMEOUT: '180',
        WASM_BINDGEN_TEST_DRIVER_TIMEOUT: '60',
        ...rustEnvironment(),
        WASM_BINDGEN_TEST_WEBDRIVER_JSON: capabilitiesFile,
        FAR_FETCH_TEST_ORIGIN: server.origin,
        FAR_FETCH_TEST_OTHER_ORIGIN: server.otherOrigin,
      },
    });
  } finally {
    await server.close();
    await rm(directory, { recursive: true });
  }
});
