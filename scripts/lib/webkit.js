// Drives WebKitGTK, which Puppeteer cannot, by plain WebDriver on a virtual display.
import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePorts } from './ports.js';
import { findProgram } from './programs.js';

/** @import { ChildProcess } from 'node:child_process' */

const STARTUP_LIMIT = 60_000;

// As WebKit's own allocator frees gigabytes, it can split them into more mappings than Linux allows,
// and then spins for ever: https://github.com/WebKit/WebKit/pull/69072
const SYSTEM_ALLOCATOR = { Malloc: '1' };

/** The three programs that WebKit needs, or `undefined` if one is missing. */
export function findWebKit() {
  const display = findProgram(['Xvfb']);
  const driver = findProgram(['WebKitWebDriver']);
  const browser = findProgram(miniBrowserPaths(), 'WEBKIT_BIN');
  return display && driver && browser ? { display, driver, browser } : undefined;
}

/** Distributions keep it off `PATH`; Debian's is in the library folder of each architecture. */
function miniBrowserPaths() {
  const libraries = existsSync('/usr/lib') ? readdirSync('/usr/lib') : [];
  return ['/usr/libexec', '/usr/lib', ...libraries.map((name) => join('/usr/lib', name))].map(
    (folder) => join(folder, 'webkit2gtk-4.1/MiniBrowser'),
  );
}

/** Starts WebKit with one page and an empty profile. The page's methods are named as Puppeteer's. */
export async function launchWebKit() {
  const programs = findWebKit();
  if (!programs) throw new Error('WebKitGTK, its driver or Xvfb is missing. Run: npm run setup');

  /** @type {ChildProcess[]} */
  const children = [];
  const stop = () => {
    process.off('exit', stop);
    for (const child of children) child.kill();
  };
  process.on('exit', stop);

  try {
    const DISPLAY = await startDisplay(programs.display, children);
    const driver = await startDriver(programs.driver, DISPLAY, children);
    const { sessionId } = await command('POST', `${driver}/session`, {
      capabilities: {
        alwaysMatch: {
          'webkitgtk:browserOptions': { binary: programs.browser, args: ['--automation'] },
          timeouts: { script: 240_000 },
        },
      },
    });
    const session = `${driver}/session/${sessionId}`;
    return { page: pageOf(session), close: () => endSession(session).finally(stop) };
  } catch (error) {
    stop();
    throw error;
  }
}

/** @param {string} session */
function pageOf(session) {
  return {
    /** @param {string} url */
    goto: (url) => command('POST', `${session}/url`, { url }),
    reload: () => command('POST', `${session}/refresh`, {}),
    /**
     * Runs the function in the page and awaits it. Arguments and result travel as JSON.
     * @param {(...args: any[]) => unknown} action
     * @param {unknown[]} args
     */
    evaluate: (action, ...args) =>
      command('POST', `${session}/execute/sync`, {
        script: `return (${action})(...arguments);`,
        args,
      }),
  };
}

/**
 * A browser that has hung never answers, and ends with its display instead.
 * @param {string} session
 */
async function endSession(session) {
  await fetch(session, { method: 'DELETE', signal: AbortSignal.timeout(10_000) }).catch(() => {});
}

/**
 * @param {string} method
 * @param {string} url
 * @param {unknown} [parameters]
 */
async function command(method, url, parameters) {
  const response = await fetch(url, { method, body: JSON.stringify(parameters) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
  return value;
}

/**
 * Xvfb picks a free display, and prints its number once it is ready.
 * @param {string} program
 * @param {ChildProcess[]} children
 */
async function startDisplay(program, children) {
  const child = spawn(program, ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  children.push(child);
  for await (const number of child.stdout.iterator({ destroyOnReturn: false })) {
    return `:${Number.parseInt(number)}`;
  }
  throw new Error('Xvfb ended before it opened a display.');
}

/**
 * @param {string} program
 * @param {string} DISPLAY
 * @param {ChildProcess[]} children
 */
async function startDriver(program, DISPLAY, children) {
  const [port] = await freePorts(1);
  const env = { ...process.env, DISPLAY, GDK_BACKEND: 'x11', ...SYSTEM_ALLOCATOR };
  const child = spawn(program, [`--port=${port}`], { env, stdio: 'ignore' });
  children.push(child);

  const origin = `http://127.0.0.1:${port}`;
  const deadline = Date.now() + STARTUP_LIMIT;
  while (child.exitCode === null && Date.now() < deadline) {
    if (await command('GET', `${origin}/status`).catch(() => undefined)) return origin;
    await sleep(50);
  }
  throw new Error('WebKitWebDriver did not start.');
}
