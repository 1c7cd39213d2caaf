import { fork } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchBrowser } from '../../../scripts/lib/browser.js';
import { launchWebKit } from '../../../scripts/lib/webkit.js';

// A blocked event loop never lets mocha's own timeout fire.
const SILENCE_LIMIT = 180_000;

const EMPTY_PAGE = '/reply?type=text/html&body=<title>Tests</title>';

const CHROMIUM_FLAGS = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];

/** Each runs a bundle to its end, and hands every result to `onResult`. */
export const TARGETS = {
  node: runInNode,
  chromium: inBrowser('chromium', loadInPage),
  firefox: inBrowser('firefox', loadInPage),
  ...(process.platform === 'linux' && { webkit: runInWebKit }),
  worker: inBrowser('chromium', loadInWorker),
  'service-worker': inBrowser('chromium', loadInServiceWorker),
};

async function runInNode(bundle, { directory }, onResult) {
  const child = fork(join(directory, bundle), {
    execArgv: ['--expose-gc', '--enable-source-maps'],
  });
  try {
    await collect(onResult, (receive, fail) => {
      child.on('message', receive).on('error', fail);
      child.on('close', (code, signal) => fail(new Error(`Node ended early: ${signal ?? code}`)));
    });
  } finally {
    child.kill('SIGKILL');
  }
}

function inBrowser(name, load) {
  return async (bundle, { origin }, onResult) => {
    const args = name === 'chromium' ? CHROMIUM_FLAGS : [];
    // Watching the network would make the browser keep a copy of every body.
    const browser = await launchBrowser(name, { args, networkEnabled: false });
    try {
      const page = await browser.newPage();
      await page.goto(origin + EMPTY_PAGE);
      await collect(onResult, async (receive, fail) => {
        page.on('error', fail);
        browser.on('disconnected', () => fail(new Error('The browser ended early.')));
        await page.exposeFunction('receive', receive);
        await page.evaluate(forwardMessages);
        await page.evaluate(load, `/${bundle}`);
      });
    } finally {
      await browser.close();
    }
  };
}

/** WebDriver has no events, so the page keeps its results until they are asked for. */
async function runInWebKit(bundle, { origin }, onResult) {
  const { page, close } = await launchWebKit();
  try {
    await page.goto(origin + EMPTY_PAGE);
    await page.evaluate(keepMessages);
    await page.evaluate(forwardMessages);
    await collect(onResult, async (receive) => {
      await page.evaluate(loadInPage, `/${bundle}`);
      let messages;
      do {
        await sleep(250);
        messages = await page.evaluate(() => globalThis.kept.splice(0));
        messages.forEach(receive);
      } while (!messages.at(-1)?.done);
    });
  } finally {
    await close();
  }
}

/** Passes on the results from the source that `connect` attaches, until its last message. */
async function collect(onResult, connect) {
  let watchdog;
  try {
    await new Promise((resolve, reject) => {
      let last = 'the start';
      watchdog = setTimeout(() => reject(new Error(`Hung after: ${last}`)), SILENCE_LIMIT);
      const receive = (message) => {
        if (message.done) return resolve();
        watchdog.refresh();
        last = message.title;
        onResult(message);
      };
      Promise.resolve(connect(receive, reject)).catch(reject);
    });
  } finally {
    clearTimeout(watchdog);
  }
}

// The functions below run in the page.

function keepMessages() {
  globalThis.kept = [];
  globalThis.receive = (message) => globalThis.kept.push(message);
}

function forwardMessages() {
  let delivered = Promise.resolve();
  globalThis.results = new BroadcastChannel('results');
  globalThis.results.addEventListener('message', ({ data }) => {
    delivered = delivered.then(() => globalThis.receive(data));
  });
}

async function loadInPage(url) {
  await import(url);
}

function loadInWorker(url) {
  globalThis.worker = new Worker(url, { type: 'module' });
  globalThis.worker.addEventListener('error', async ({ message }) => {
    await globalThis.receive({ outcome: 'failed', title: 'The worker', detail: `${message}` });
    await globalThis.receive({ done: true });
  });
}

async function loadInServiceWorker(url) {
  await navigator.serviceWorker.register(url, { type: 'module' });
  // While it installs, Chromium allows a service worker only a few requests at a time.
  (await navigator.serviceWorker.ready).active.postMessage('run');
}
