import { expect } from 'chai';
import { collect, rejection } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { textFile } from '../helpers/data.js';
import { script } from '../helpers/server.js';

const BODY = '{"reason":"quota"}';

/** Each gives the options under which a hook passes the response to `look`. */
const HOOKS = {
  shouldRetry: (look) => ({
    retry: {
      methods: ['GET', 'POST'],
      shouldRetry: ({ response }) => look(response).then(() => false),
    },
  }),
  shouldRefresh: (look) => ({
    auth: {
      bearer: 'a',
      refresh() {},
      shouldRefresh: (response) => look(response).then(() => false),
    },
  }),
  middleware: (look) => ({
    middleware: [
      (request, next) => next(request).then((response) => look(response).then(() => response)),
    ],
  }),
  errorHandler: (look) => ({ errorMsg: 'Oops', errorHandler: ({ response }) => look(response) }),
  mapError: (look) => ({ mapError: ({ response }) => look(response) }),
};

const CALLS = {
  'a call': (ff, url) => failure(ff.get(url), 'status'),
  'a call with idleTimeout': (ff, url) => failure(ff.get(url, { idleTimeout: 60_000 }), 'status'),
  'an upload': (ff, url) => failure(ff.upload(url, textFile('a.txt')), 'status'),
  'a download': (ff, url) => failure(ff.get(url, { resume: true }), 'status'),
  'a stream': (ff, url) => rejection(collect(ff.events(url))),
};

describe('the body of a failure', () => {
  for (const type of ['application/json', 'text/html']) {
    for (const [what, call] of Object.entries(CALLS)) {
      it(`of ${what} is there in ${type} for each hook, and then for the caller`, async () => {
        const seen = [];
        const look = async (response) => void seen.push(await response.text());
        const options = Object.assign({}, ...Object.values(HOOKS).map((hook) => hook(look)));
        options.retry.statusCodes = [401];
        const { url } = await script({ status: 401, type, body: BODY });
        const { response } = await call(client(options), url);

        expect(seen).to.eql(Object.keys(HOOKS).map(() => BODY));
        expect(await response.text()).to.equal(BODY);
        expect(response.responseJSON).to.eql(type === 'text/html' ? null : JSON.parse(BODY));
      });
    }
  }
});
