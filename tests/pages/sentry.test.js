import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { describeInBrowsers, script, serveFile, until } from './site.js';

const UPLOAD_SIZE = 20 * 2 ** 20;

const { outputFiles } = await build({
  stdin: {
    contents: "export { init, browserTracingIntegration } from '@sentry/browser';",
    resolveDir: fileURLToPath(new URL('.', import.meta.url)),
  },
  bundle: true,
  format: 'esm',
  write: false,
});
await serveFile('sentry.js', outputFiles[0].text);

// Runs in the page. The transport is a stub, so nothing is reported anywhere.
async function startSentry() {
  const { init, browserTracingIntegration } = await import('/sentry.js');
  init({
    dsn: `http://key@${location.host}/1`,
    transport: () => ({ send: async () => ({}), flush: async () => true }),
    integrations: [browserTracingIntegration()],
    tracesSampleRate: 1,
  });
}

describeInBrowsers("under Sentry's tracing", (openTab) => {
  async function openTracedTab() {
    const tab = await openTab();
    await tab.evaluate(startSentry);
    return tab;
  }

  async function closedRequest(endpoint) {
    const request = await until(async () =>
      (await endpoint.log()).find(({ state }) => state === 'closed-early'),
    );
    assert.ok(request.headers['sentry-trace'], 'Sentry traced the request');
    return request;
  }

  const abortCall = (tab) =>
    tab.evaluate(async () => {
      globalThis.call.abort();
      return (await globalThis.call.safe()).kind;
    });

  test('abort() closes the connection', async () => {
    const [tab, endpoint] = [await openTracedTab(), await script({ hold: 'headers' })];
    await tab.evaluate((path) => void (globalThis.call = new FarFetch().get(path)), endpoint.path);
    await until(async () => (await endpoint.log()).length > 0);
    assert.equal(await abortCall(tab), 'abort');
    await closedRequest(endpoint);
  });

  test('a timeout closes the connection', async () => {
    const [tab, endpoint] = [await openTracedTab(), await script({ hold: 'headers' })];
    // On a busy machine, an attempt may run out before it reaches the server.
    await until(async () => {
      const kind = await tab.evaluate(
        async (path) => (await new FarFetch().get(path, { timeout: 300 }).safe()).kind,
        endpoint.path,
      );
      assert.equal(kind, 'timeout');
      return (await endpoint.log()).length > 0;
    });
    await closedRequest(endpoint);
  });

  test('an aborted upload does not arrive whole', async () => {
    const [tab, endpoint] = [await openTracedTab(), await script({ readPause: 10 })];
    await tab.evaluate(
      (path, size) => {
        globalThis.call = new FarFetch().post(path, { data: new Blob([new Uint8Array(size)]) });
      },
      endpoint.path,
      UPLOAD_SIZE,
    );
    await until(async () => (await endpoint.log())[0]?.size > 0);
    assert.equal(await abortCall(tab), 'abort');
    assert.ok((await closedRequest(endpoint)).size < UPLOAD_SIZE);
  });
});
