// Makes one call of a row, and describes how it ended.
import { expect } from 'chai';
import { FarFetchError, errorKind } from 'far-fetch-wasm';
import { toBytes } from '../helpers/mocks.js';
import { lookUp, refuseRest } from './keys.js';
import { toOptions } from './options.js';

const ERROR_CLASSES = {
  status: FarFetchError,
  decode: FarFetchError,
  limit: FarFetchError,
  timeout: DOMException,
  abort: DOMException,
  network: TypeError,
  usage: TypeError,
};

const describeHead = (response) => ({
  status: response.status,
  headers: Object.fromEntries(response.headers),
  json: response.responseJSON,
});

const READERS = {
  async response(call) {
    const response = await call;
    return {
      ...describeHead(response),
      uploadURL: response.uploadURL,
      body: await response.text(),
    };
  },
  text: async (call) => ({ body: await call.text() }),
  json: async (call) => ({ json: await call.json() }),
};

const ITEM_FORMS = { events: ({ event, id, data }) => [event, id, data], ndjson: (value) => value };

async function describeError(error, wantsBody) {
  const kind = errorKind(error) ?? `${error}`;
  expect(error).to.be.instanceOf(ERROR_CLASSES[kind] ?? Object);
  if (kind === 'timeout') expect(error.name).to.equal('TimeoutError');
  const { response, message, line } = error;
  // The body of a failure may be one that never ends.
  const body = wantsBody ? await response?.text() : undefined;
  return { error: kind, message, line, ...(response && describeHead(response)), body };
}

function upload(client, url, { text, chunkSize, metadata, uploadURL, ...rest }, options) {
  refuseRest(rest, 'a file');
  return client.upload(url, toBytes(text), { ...options, chunkSize, metadata, uploadURL });
}

function send(client, method, url, file, options) {
  if (method === 'upload') return upload(client, url, file, options);
  if (file) throw new Error('Only an upload has a `file`');
  if (method === 'cancelUpload') return client.cancelUpload(url, options);
  const verb = method.toLowerCase();
  return client[verb] ? client[verb](url, options) : client.fetch(url, { ...options, method });
}

function follow(stream, form, hear) {
  const items = [];
  let isLeft = false;
  async function readAll() {
    for await (const item of stream) hear(items.push(form(item)));
    // Leaving a stream is how it is aborted.
    return isLeft ? { error: 'abort' } : {};
  }
  function abort() {
    isLeft = true;
    stream.return();
  }
  return { items, reading: readAll(), abort };
}

/** `ending` resolves to what the call's `outcome` is compared with. */
export function startCall(target, step, context) {
  const { options: described = {}, read = 'response', file, outcome, ...rest } = step;
  refuseRest(rest, 'a call');
  const { client } = context;
  const [method, url = ''] = target.split(' ');
  const options = toOptions(described, context);

  function begin() {
    if (Object.hasOwn(ITEM_FORMS, read)) {
      const stream = client[read](url, { ...options, method });
      return follow(stream, ITEM_FORMS[read], context.ear('items'));
    }
    const reader = lookUp(READERS, read, 'way to read');
    const call = send(client, method, url, file, options);
    return { reading: reader(call), abort: () => call.abort() };
  }

  const { reading, items, abort } = begin();
  const ending = reading
    .catch((error) => describeError(error, 'body' in outcome))
    .then((seen) => ({ error: null, items, ...seen }));
  return { ending, abort };
}
