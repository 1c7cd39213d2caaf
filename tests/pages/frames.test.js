import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LOADER, describeInBrowsers, origin, otherOrigin } from './site.js';

// Runs in the frame, and tells the page what the server got.
async function reportCalls(calls) {
  const results = [];
  for (const [options, url] of calls) {
    const auth = { bearer: 'old', refresh: () => 'new', lock: 'session' };
    const { response, error } = await new FarFetch({ auth, xsrf: true, ...options })
      .post(url)
      .safe();
    const { authorization, 'x-xsrf-token': xsrf } = response?.responseJSON.headers ?? {};
    results.push(error ? `${error}` : { authorization, xsrf });
  }
  parent.postMessage(JSON.stringify(results), '*');
}

// Runs in the page.
function loadFrame(attributes, content) {
  document.cookie = 'XSRF-TOKEN=key';
  const frame = document.createElement('iframe');
  if (attributes.sandbox) frame.sandbox = attributes.sandbox;
  if (attributes.source === 'srcdoc') frame.srcdoc = content;
  if (attributes.source === 'blob')
    frame.src = URL.createObjectURL(new Blob([content], { type: 'text/html' }));
  document.body.append(frame);
  if (attributes.source === 'written') {
    frame.contentDocument.write(content);
    frame.contentDocument.close();
  }
  return new Promise((resolve) => addEventListener('message', ({ data }) => resolve(data)));
}

describeInBrowsers('auth and xsrf in a frame', (openTab) => {
  async function resultsOf(attributes, calls) {
    const content = `${LOADER}<script type="module">(${reportCalls})(${JSON.stringify(calls)})</script>`;
    return JSON.parse(await (await openTab()).evaluate(loadFrame, attributes, content));
  }

  const TRUSTED = { authorization: 'Bearer old', xsrf: 'key' };

  for (const source of ['srcdoc', 'written']) {
    test(`that is ${source} trust the origin of the page, and no other`, async () => {
      const results = await resultsOf({ source }, [
        [{}, '/echo'],
        [{ baseURL: '/echo' }, '/a'],
        [{ allowedOrigins: [origin] }, '/echo'],
        [{}, `${otherOrigin}/echo`],
      ]);
      assert.deepEqual(results, [TRUSTED, TRUSTED, TRUSTED, {}]);
    });
  }

  test('from a blob trust the origin of the page, and no other', async () => {
    // Chromium gives such a frame no cookies.
    const results = await resultsOf({ source: 'blob' }, [
      [{ xsrf: false }, `${origin}/echo`],
      [{}, `${otherOrigin}/echo`],
    ]);
    assert.deepEqual(results, [{ authorization: 'Bearer old' }, {}]);
  });

  test('in a sandbox, which has no cookies and no locks, still send and refresh a token', async () => {
    const results = await resultsOf({ source: 'srcdoc', sandbox: 'allow-scripts' }, [
      [{ baseURL: origin }, '/reply?bearer=new&echo=true'],
    ]);
    assert.deepEqual(results, [{ authorization: 'Bearer new' }]);
  });
});

describeInBrowsers('auth on a page with a base element', (openTab) => {
  test('is not sent to the other origin that it names', async () => {
    const tab = await openTab();
    const headers = await tab.evaluate(async (href) => {
      document.head.append(Object.assign(document.createElement('base'), { href }));
      return (await new FarFetch({ auth: { bearer: 'secret' } }).get('/echo').json()).headers;
    }, otherOrigin);
    assert.equal(headers.host, new URL(otherOrigin).host);
    assert.equal(headers.authorization, undefined);
  });
});
