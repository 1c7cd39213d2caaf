// The hooks that a row can name. `ear(name)` gives the function that adds to the row's `heard`.
import { never } from '../helpers/async.js';
import { thrower } from '../helpers/mocks.js';
import { choose, lookUp } from './keys.js';

export const fail = thrower(new Error('not now'));

/** A hook that can record what `describe` makes of its argument, or be one of `others`. */
const recording =
  (describe, others = {}) =>
  (name, { ear }, option) => {
    const hear = ear(option);
    const record = (argument) => void hear(describe(argument));
    return lookUp({ record, ...others }, name, option);
  };

function progress(name, { ear }, option) {
  const [hear, hearMidway] = [ear(option), ear('midway')];
  let previous = 0;
  function record({ loaded, total, percent }) {
    if (loaded < previous) hear('back');
    if (percent === 100) hear(`${loaded} of ${total}`);
    else if (loaded > 0) hearMidway(loaded);
    previous = percent === 100 ? 0 : loaded;
  }
  function hearAndFail() {
    hear('thrown');
    fail();
  }
  return lookUp({ record, throw: hearAndFail }, name, option);
}

function stamp({ fetchAPIOptions }) {
  fetchAPIOptions.headers = { ...fetchAPIOptions.headers, 'X-Method': fetchAPIOptions.method };
}

const question = ({ method, errorMsgNoun }) => `${method} ${errorMsgNoun}?`;

const listQuery = (url) => Response.json(url.split('?')[1].split('&'));

export const HOOKS = {
  beforeSend: recording(({ fetchAPIOptions }) => fetchAPIOptions.method, { stamp, fail }),
  afterSend: recording(({ status }) => status, { fail }),
  errorHandler: recording(({ kind, userMessage }) => `${kind}: ${userMessage}`),
  errorMsgTemplate: (name) => lookUp({ question }, name, 'errorMsgTemplate'),
  log: recording(({ attempt, status, kind }) => `${attempt} ${status ?? kind}`, { throw: fail }),
  onPendingChange: recording((count) => count),
  onReconnectError: recording(({ attempt, kind }) => `${attempt} ${kind}`),
  onUploadProgress: progress,
  onDownloadProgress: progress,
  fetch: (name) => lookUp({ listQuery }, name, 'fetch'),
};

export const onRetry = recording(
  ({ attempt, kind, response, delay }) => `${attempt} ${response?.status ?? kind} ${delay}`,
);

const MIDDLEWARE = {
  fail,
  never,
  mark(request, next, letter) {
    request.headers.set('X-Trail', (request.headers.get('X-Trail') ?? '') + letter);
    return next(request);
  },
  moveTo: (request, next, url) => next({ ...request, url }),
  answer: (_request, _next, status) => new Response('from middleware', { status }),
  async fallBackTo(request, next, url) {
    const { status } = await next(request);
    return next({ ...request, url: `${url}/after-${status}` });
  },
  async callBefore(request, next, path, { client }) {
    await client.get(path);
    return next(request);
  },
  async callAfter(request, next, path, { client }) {
    const response = await next(request);
    await client.get(path);
    return response;
  },
};

export function middleware(choice, context) {
  const [handle, argument] = choose(MIDDLEWARE, choice, 'middleware');
  const hear = context.ear('middleware');
  return (request, next) => {
    hear(request.headers.get('Authorization'));
    return handle(request, next, argument, context);
  };
}
