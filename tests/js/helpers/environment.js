// The runner defines TEST_SETTINGS when it bundles the suite.
export const { target, origin, otherOrigin, directory, grep, entry, store } = TEST_SETTINGS;

const CAPABILITIES = {
  Node: target === 'node',
  'a browser': target !== 'node',
  'a page': ['chromium', 'firefox', 'webkit'].includes(target),
  'a Chromium page': target === 'chromium',
  XMLHttpRequest: target !== 'node' && target !== 'service-worker',
  'request streams on HTTP/1.1': target === 'node',
  'request streams': target !== 'firefox' && target !== 'webkit',
  // Firefox and WebKit download a body whether or not it is being read.
  backpressure: target !== 'firefox' && target !== 'webkit',
  'BYOB readers on responses': target !== 'webkit',
  'async stack traces': target !== 'firefox' && target !== 'webkit',
  // WebKitGTK encodes each byte of a header again, as UTF-8.
  'bytes in headers': target !== 'webkit',
  'readable forms in a Request': target !== 'webkit',
  // WebKitGTK gives a 401 to the page only once all of its body has come.
  'an unfinished 401': target !== 'webkit',
  // `respondWith` can wait for a call unseen.
  'no FetchEvent': target !== 'service-worker',
  'the default entry': entry === undefined,
  'heap figures': target === 'node' || target === 'chromium',
};

export function has(capability) {
  if (!Object.hasOwn(CAPABILITIES, capability))
    throw new Error(`No such capability: ${capability}`);
  return CAPABILITIES[capability];
}

/** An `it` that is skipped, with the reason in its title, where the capability is missing. */
export function itWith(capability, title, test) {
  return has(capability) ? it(title, test) : it.skip(`${title} (needs ${capability})`, test);
}

/** A `describe` that shows as one skipped test where the capability is missing. */
export function describeWith(capability, title, suite) {
  return has(capability) ? describe(title, suite) : it.skip(`${title} ... (needs ${capability})`);
}
