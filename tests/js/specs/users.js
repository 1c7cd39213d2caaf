import { expect } from 'chai';
import FarFetch from 'far-fetch-wasm';
import { deferred, times, until } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { describeWith, itWith, origin } from '../helpers/environment.js';
import { spy, withReplaced } from '../helpers/mocks.js';
import { script } from '../helpers/server.js';

/** A server that takes the tokens which start with "new", and answers with the one that it got. */
async function guard(_url, { headers }) {
  const token = new Headers(headers).get('Authorization')?.replace('Bearer ', '');
  return token?.startsWith('new') ? Response.json(token) : new Response(null, { status: 401 });
}

/** The token with which a call has succeeded, or else its status. */
async function outcomeOf(call) {
  const { response, error } = await call.safe();
  return response?.responseJSON ?? error.status;
}

/** Returns a token for `app.user`, and fails if there is none. */
function sessionOf(user) {
  const app = { user };
  app.refresh = spy(() => (app.user ? `new ${app.user}` : Promise.reject(new Error('no session'))));
  return app;
}

const guarded = (options) =>
  client({ fetch: guard, ...options, auth: { lock: false, ...options.auth } });

describe('a token that refresh returns', () => {
  for (const bearer of [null, '', undefined]) {
    for (const [giver, call] of Object.entries({
      dynamicOptions: (auth) => {
        const ff = guarded({ auth, dynamicOptions: () => ({ auth: { bearer } }) });
        return () => ff.get('/me');
      },
      'the call': (auth) => {
        const ff = guarded({ auth });
        return () => ff.get('/me', { auth: { bearer } });
      },
    })) {
      it(`serves one call if ${giver} gave the bearer ${JSON.stringify(bearer)}`, async () => {
        const app = sessionOf();
        const ask = call({ bearer: null, refresh: app.refresh });
        const outcomes = [];
        for (app.user of ['ann', 'bob', undefined]) outcomes.push(await outcomeOf(ask()));
        expect(outcomes).to.eql(['new ann', 'new bob', 401]);
      });
    }
  }

  it('serves one call if nothing gave a bearer', async () => {
    const app = sessionOf('ann');
    const ff = guarded({ auth: { refresh: app.refresh } });
    expect(await outcomeOf(ff.get('/me'))).to.equal('new ann');
    app.user = undefined;
    expect(await outcomeOf(ff.get('/me'))).to.equal(401);
  });

  it('serves the calls in flight with the same token from dynamicOptions, and no later one', async () => {
    const { refresh } = sessionOf('ann');
    const ff = guarded({ dynamicOptions: () => ({ auth: { bearer: 'old', refresh } }) });
    const outcomes = await Promise.all(times(5, () => outcomeOf(ff.get('/me'))));
    expect([outcomes, refresh.calls.length]).to.eql([times(5, () => 'new ann'), 1]);
    await ff.get('/me');
    expect(refresh.calls).to.have.length(2);
  });

  it('serves no other call in flight if the old token was empty', async () => {
    const refresh = spy(async () => `new ${refresh.calls.length}`);
    const ff = guarded({ auth: { refresh }, dynamicOptions: () => ({ auth: { bearer: null } }) });
    const outcomes = await Promise.all(times(3, () => outcomeOf(ff.get('/me'))));
    expect(outcomes).to.have.members(['new 1', 'new 2', 'new 3']);
  });

  for (const bearer of [null, 'old']) {
    describe(`for the client's own bearer ${bearer}`, () => {
      async function signedIn(wrap = (ff) => ff) {
        const app = sessionOf('ann');
        const ff = wrap(guarded({ auth: { bearer, refresh: app.refresh } }));
        const child = ff.extend({ auth: { refreshTimeout: 9000 } });
        await ff.get('/me');
        app.user = undefined;
        return { ff, child, refresh: app.refresh };
      }

      it('serves the children that give none, and outlasts other changes', async () => {
        const { ff, child, refresh } = await signedIn();
        ff.setDefaultOptions({ headers: { 'X-A': '1' }, auth: { statusCodes: [401] } });
        ff.use((request, next) => next(request))();
        ff.extend().setDefaultOptions({ auth: { bearer } });
        for (const user of [ff, child, ff.extend()]) {
          expect(await outcomeOf(user.get('/me'))).to.equal('new ann');
        }
        expect(refresh.calls).to.have.length(1);
      });

      it('serves no client that gives its own', async () => {
        const { ff } = await signedIn();
        for (const other of [ff.extend({ auth: { bearer } }), new FarFetch(ff.defaultOptions)]) {
          expect(
            await outcomeOf(other.get(`${origin}/me`, { auth: { origins: [origin] } })),
          ).to.equal(401);
        }
        expect(await outcomeOf(ff.get('/me'))).to.equal('new ann');
      });

      for (const [title, signOut] of Object.entries({
        'is given again': (ff) => ff.setDefaultOptions({ auth: { bearer } }),
        'is assigned again': (ff) => (ff.defaultOptions.auth = { ...ff.defaultOptions.auth }),
      })) {
        it(`ends, for the children too, when that ${title}`, async () => {
          const { ff, child } = await signedIn();
          signOut(ff);
          expect(await outcomeOf(ff.get('/me'))).to.equal(401);
          expect(await outcomeOf(child.get('/me'))).to.equal(401);
        });
      }

      it('works behind a Proxy', async () => {
        const { ff } = await signedIn((plain) => new Proxy(plain, {}));
        expect(await outcomeOf(ff.get('/me'))).to.equal('new ann');
        ff.setDefaultOptions({ auth: { bearer } });
        expect(await outcomeOf(ff.get('/me'))).to.equal(401);
      });
    });
  }

  it("stays apart for children that renew an empty bearer by each one's own refresh", async () => {
    const parent = guarded({ auth: { bearer: null } });
    const apps = ['ann', 'bob'].map(sessionOf);
    const children = apps.map(({ refresh }) => parent.extend({ auth: { refresh } }));
    const outcomes = [];
    for (const child of [...children, ...children])
      outcomes.push(await outcomeOf(child.get('/me')));
    expect(outcomes).to.eql(['new ann', 'new bob', 'new ann', 'new bob']);
    expect(apps.map(({ refresh }) => refresh.calls.length)).to.eql([1, 1]);
  });
});

describe('a write in flight', () => {
  async function heldWrite(refresh, bearer = 'ann') {
    const endpoint = await script({ status: 401, hold: 'headers' }, { json: 'done' });
    const ff = client({ auth: { bearer, refresh, lock: false } });
    const outcome = outcomeOf(ff.post(endpoint.url));
    await endpoint.held();
    const finish = async () => {
      await endpoint.release();
      return [await outcome, ...(await endpoint.header('authorization'))];
    };
    return { ff, finish };
  }

  for (const [title, bearer] of Object.entries({
    'signs out': null,
    'is replaced by another': 'bob',
    'is replaced by another, with a function': () => 'bob',
  })) {
    for (const first of ['ann', () => 'ann']) {
      it(`keeps its 401 if the user of a ${typeof first} ${title}`, async () => {
        const refresh = spy(() => 'new');
        const { ff, finish } = await heldWrite(refresh, first);
        ff.setDefaultOptions({ auth: { bearer } });
        expect([await finish(), refresh.calls]).to.eql([[401, 'Bearer ann'], []]);
      });
    }

    it(`keeps its 401 if the user ${title} during the refresh, whose token is lost`, async () => {
      const { ff, finish } = await heldWrite(function refresh() {
        this.setDefaultOptions({ auth: { bearer } });
        return 'new ann';
      });
      expect(await finish()).to.eql([401, 'Bearer ann']);
      const { headers } = await ff.get('/echo').json();
      expect(headers.authorization).to.equal(bearer ? 'Bearer bob' : undefined);
    });
  }

  for (const returned of [undefined, 'new']) {
    it(`goes again with the bearer that a refresh sets, which returns ${returned}`, async () => {
      const { finish } = await heldWrite(async function refresh() {
        this.setDefaultOptions({ auth: { bearer: 'new' } });
        return returned;
      });
      expect(await finish()).to.eql(['done', 'Bearer ann', 'Bearer new']);
    });
  }

  it('is retried as the user who made it', async () => {
    const endpoint = await script({ status: 503 }, { json: 'done' });
    const onRetry = () => ff.setDefaultOptions({ auth: { bearer: 'bob' } });
    const ff = client({ auth: { bearer: 'ann', refresh: spy() }, retry: { delay: 0, onRetry } });
    await ff.put(endpoint.url);
    expect(await endpoint.header('authorization')).to.eql(['Bearer ann', 'Bearer ann']);
  });
});

describe('the default lock', () => {
  const held = async () => (await navigator.locks.query()).held.map(({ name }) => name);

  itWith('a browser', 'is that of the home origin, unless it is turned off', async () => {
    for (const [lock, expected] of [
      [undefined, true],
      [false, false],
    ]) {
      const home = `https://${crypto.randomUUID()}.test`;
      const refresh = async () => `new ${(await held()).includes(`far-fetch ${home}`)}`;
      const ff = guarded({ baseURL: `${home}/api`, auth: { bearer: 'old', refresh, lock } });
      expect(await outcomeOf(ff.get('/me'))).to.equal(`new ${expected}`);
    }
  });

  it('lets a refresh wait for that of another client', async () => {
    const withLock = (refresh) => client({ fetch: guard, auth: { bearer: 'old', refresh } });
    const inner = withLock(() => 'new inner');
    const outer = withLock(() => Promise.resolve().then(() => inner.get('/token').json()));
    expect(await outcomeOf(outer.get('/me'))).to.equal('new inner');
  });

  itWith('Node', 'is not taken on a server that has Web Locks', async () => {
    const request = spy();
    const ff = client({ fetch: guard, auth: { bearer: 'old', refresh: () => 'new' } });
    await withReplaced(globalThis, 'navigator', { locks: { request } }, () => ff.get('/me'));
    expect(request.calls).to.eql([]);
  });
});

describeWith('Node', "a server's visitors", () => {
  let storage;
  before(async () => {
    const { AsyncLocalStorage } = await import('node:async_hooks');
    storage = new AsyncLocalStorage();
  });
  after(() => storage.disable());

  const visitor = () => storage.getStore();
  const asEach = (names, work) => Promise.all(names.map((name) => storage.run(name, work)));

  const withCookie = (init, cookie) => ({ ...init, headers: new Headers({ Cookie: cookie }) });
  const bySession = (_url, { headers }) => {
    const cookie = new Headers(headers).get('Cookie');
    return cookie.startsWith('new') ? Response.json(cookie) : new Response(null, { status: 401 });
  };

  for (const [setter, options] of Object.entries({
    middleware: (cookie) => ({
      middleware: [(request, next) => next(withCookie(request, cookie()))],
      fetch: bySession,
    }),
    'their own fetch': (cookie) => ({
      fetch: (url, init) => bySession(url, withCookie(init, cookie())),
    }),
  })) {
    function withSessions(fails = () => false) {
      const renewed = new Set();
      const refresh = spy(async () => {
        await new Promise(setImmediate);
        if (fails(visitor())) throw new Error(`${visitor()} has no session`);
        renewed.add(visitor());
      });
      const cookie = () => `${renewed.has(visitor()) ? 'new' : 'old'} ${visitor()}`;
      return { refresh, ff: client({ auth: { refresh }, ...options(cookie) }) };
    }

    it(`get a refresh each for the cookies that ${setter} sets`, async () => {
      const { ff, refresh } = withSessions();
      const outcomes = await asEach(['ann', 'ann', 'bob'], () => outcomeOf(ff.get('/me')));
      expect([outcomes, refresh.calls.length]).to.eql([['new ann', 'new ann', 'new bob'], 2]);
    });

    it(`never get each other's failure, with the cookies that ${setter} sets`, async () => {
      const { ff } = withSessions((name) => name !== 'bob');
      const [ann, bob, eve] = await asEach(['ann', 'bob', 'eve'], () => ff.get('/me').safe());
      expect([ann.error.cause.message, bob.response.responseJSON, eve.error.cause.message]).to.eql([
        'ann has no session',
        'new bob',
        'eve has no session',
      ]);
    });
  }

  it("do not get the token that was returned for another's cookie", async () => {
    const middleware = [
      (request, next) => (request.headers.set('Cookie', visitor()), next(request)),
    ];
    const ff = guarded({ middleware, auth: { bearer: null, refresh: () => `new ${visitor()}` } });
    for (const name of ['ann', 'bob']) {
      expect(await storage.run(name, () => outcomeOf(ff.get('/me')))).to.equal(`new ${name}`);
    }
  });

  it("do not wait for the refresh of another's child client", async () => {
    const released = deferred();
    const refresh = spy(() => released.promise);
    const parent = guarded({ auth: { refresh } });
    const calls = times(2, () => failure(parent.extend().get('/me'), 'status'));
    await until(() => refresh.calls.length === 2);
    released.resolve();
    await Promise.all(calls);
  });

  it('get an answer each under dedupe, if a fetch or a dispatcher may add their tokens', async () => {
    const fetch = async () => Response.json(visitor());
    const answers = (ff) => asEach(['ann', 'bob'], () => ff.get('/me').json());
    expect(await answers(client({ dedupe: true, fetch }))).to.eql(['ann', 'bob']);
    const dispatching = () => answers(client({ dedupe: true, dispatcher: new EventTarget() }));
    expect(await withReplaced(globalThis, 'fetch', fetch, dispatching)).to.eql(['ann', 'bob']);
  });
});
