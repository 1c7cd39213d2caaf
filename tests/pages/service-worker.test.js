import assert from 'node:assert/strict';
import { it } from 'node:test';
import { describeInBrowsers, serveFile } from './site.js';

await serveFile(
  'answering-worker.js',
  `import FarFetch from './node_modules/far-fetch-wasm/pkg/index.js';
  const ff = new FarFetch();
  addEventListener('activate', (event) => event.waitUntil(clients.claim()));
  addEventListener('fetch', (event) => {
    const call = ff.fetch(event.request);
    event.waitUntil(call.json());
    event.respondWith(call);
  });`,
);

describeInBrowsers('a service worker', (openTab) => {
  it('can answer with a call whose body it also reads', async () => {
    const tab = await openTab();
    const body = await tab.evaluate(async () => {
      const { serviceWorker } = navigator;
      const controlled = new Promise((resolve) => (serviceWorker.oncontrollerchange = resolve));
      await serviceWorker.register('/answering-worker.js', { type: 'module' });
      await controlled;
      return (await fetch('/reply?type=application/json&body=[1]')).text();
    });
    assert.equal(body, '[1]');
  });
});
