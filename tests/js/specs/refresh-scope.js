import { expect } from 'chai';
import { deferred, never, times, until } from '../helpers/async.js';
import { client, echoed, expectRefused, failure } from '../helpers/client.js';
import { itWith, otherOrigin } from '../helpers/environment.js';
import { spy, thrower, withReplaced } from '../helpers/mocks.js';
import { reply, script } from '../helpers/server.js';

const needs = (bearer) => ({ bearer, echo: true });
const UNAUTHORIZED = reply({ status: 401 });

describe('a refresh serves only the token that it replaces', () => {
  it('for children with bearer functions of their own', async () => {
    const tokens = { ada: 'old ada', grace: 'old grace' };
    const started = [];
    const parent = client({
      auth: {
        async refresh() {
          const user = this.defaultOptions.headers.user;
          started.push(user);
          await until(() => started.length === 2);
          tokens[user] = `new ${user}`;
        },
      },
    });
    const calls = Object.keys(tokens).map((user) =>
      parent
        .extend({ headers: { user }, auth: { bearer: () => tokens[user] } })
        .get(reply(needs(`new ${user}`))),
    );
    expect((await Promise.all(calls)).map(({ status }) => status)).to.eql([200, 200]);
  });

  it("for children with strings of their own, and neither gets the other's", async () => {
    const refresh = spy(async function renew() {
      await until(() => refresh.calls.length === 2);
      return this.defaultOptions.auth.bearer.replace('old', 'new');
    });
    const parent = client({ auth: { refresh } });
    await Promise.all(
      ['ada', 'grace'].map(async (user) => {
        const endpoint = await script(needs(`new ${user}`));
        const child = parent.extend({ auth: { bearer: `old ${user}` } });
        await child.get(endpoint.url);
        await child.get(endpoint.url);
        expect(await endpoint.header('authorization')).to.eql(
          ['old', 'new', 'new'].map((age) => `Bearer ${age} ${user}`),
        );
      }),
    );
  });

  it('and is still shared by children with the same token', async () => {
    let token = 'old';
    const endpoint = await script(needs('new'));
    const refresh = spy(async () => {
      await until(async () => (await endpoint.count()) === 3);
      token = 'new';
    });
    const parent = client({ auth: { bearer: () => token, refresh } });
    await Promise.all(
      [parent, parent.extend(), parent.extend({ retry: 1 })].map((ff) => ff.get(endpoint.url)),
    );
    expect(refresh.calls).to.have.length(1);
  });
});

describe('auth.shouldRefresh', () => {
  const withRule = (shouldRefresh, refresh = () => 'new') =>
    client({ auth: { bearer: 'old', refresh, shouldRefresh } });

  it("keeps a wrong password's 401 from a refresh and a replay", async () => {
    const endpoint = await script({ status: 401, json: { code: 'password' } });
    const refresh = spy();
    const shouldRefresh = spy(({ responseJSON }) => responseJSON.code === 'expired');
    const ff = withRule(shouldRefresh, refresh);
    const { response } = await failure(ff.post(endpoint.url), 'status');
    expect([response.responseJSON, await response.json()]).to.eql(
      times(2, () => ({ code: 'password' })),
    );
    expect([refresh.calls.length, await endpoint.count()]).to.eql([0, 1]);
    expect(shouldRefresh.receivers).to.eql([ff]);
  });

  it('may read the body, and leaves it for the caller', async () => {
    const ff = withRule(async (response) => (await response.json()) === 'expired');
    const { response } = await failure(ff.post(reply({ status: 401, json: 'password' })), 'status');
    expect(await response.json()).to.equal('password');
  });

  it('lets the refresh run for true or no answer, and is asked only on a 401', async () => {
    for (const answer of [true, undefined]) {
      const shouldRefresh = spy(async () => answer);
      const ff = withRule(shouldRefresh);
      await failure(ff.get(reply({ status: 403 })), 'status');
      expect((await ff.get(reply(needs('new')))).status).to.equal(200);
      expect(shouldRefresh.values.map(({ status }) => status)).to.eql([401]);
    }
  });

  it('stops the replay of a late 401 too', async () => {
    const slow = await script({ status: 401, json: 'password', hold: 'headers' });
    const ff = withRule(({ responseJSON }) => responseJSON !== 'password');
    const late = failure(ff.post(slow.url), 'status');
    await slow.held();
    await ff.get(reply(needs('new')));
    await slow.release();
    await late;
    expect(await slow.count()).to.equal(1);
  });

  it('fails the call with what it throws, and must be a function', async () => {
    const own = new Error('own');
    expect(await failure(withRule(thrower(own)).get(UNAUTHORIZED), 'callback')).to.equal(own);
    await expectRefused({ auth: { bearer: 'a', shouldRefresh: 'yes' } }, 'shouldRefresh');
  });
});

describe('the cause of a 401', () => {
  const failureWith = (auth) =>
    failure(client({ auth: { bearer: 'old', ...auth } }).get(UNAUTHORIZED), 'status');

  it('is what the refresh threw, for every call that waited', async () => {
    const endpoint = await script({ status: 401 });
    const own = new Error('own');
    const refresh = () => until(async () => (await endpoint.count()) === 2).then(thrower(own));
    const errorHandler = spy();
    const ff = client({ auth: { bearer: 'old', refresh }, errorHandler, errorMsg: 'Failed' });
    const errors = await Promise.all(times(2, () => failure(ff.get(endpoint.url), 'status')));
    for (const { cause } of [...errors, errorHandler.values[0].error]) expect(cause).to.equal(own);
  });

  it("is the failure of the refresh's own request", async () => {
    const refresh = ({ client: plain }) =>
      plain.post(reply({ status: 400, json: 'invalid_grant' }));
    expect((await failureWith({ refresh })).cause.response.responseJSON).to.equal('invalid_grant');
  });

  it('is a timeout when the refresh outlasts its limit', async () => {
    const { cause } = await failureWith({ refresh: never, refreshTimeout: 5 });
    expect(cause.name).to.equal('TimeoutError');
    expect(cause.message).to.include('refreshTimeout');
  });

  it('is absent when no refresh failed', async () => {
    expect(await failureWith({ refresh: () => 'new' })).not.to.have.property('cause');
    expect(await failureWith({})).not.to.have.property('cause');
  });
});

describe('a 401 from an origin that got no credentials', () => {
  const messageOf = async (options, status = 401) =>
    (await failure(client(options).get(`${otherOrigin}${reply({ status })}`), 'status')).message;

  it('says so, and names origins', async () => {
    for (const auth of [{ bearer: 'secret' }, { basic: { username: 'ada', password: 'secret' } }]) {
      expect(await messageOf({ auth }))
        .to.include('401')
        .and.include('origins')
        .and.not.include('secret');
    }
  });

  it('says so when middleware moved the request there', async () => {
    const middleware = [
      (request, next) => next({ ...request, url: `${otherOrigin}${UNAUTHORIZED}` }),
    ];
    const { message } = await failure(
      client({ auth: { bearer: 'a' }, middleware }).get('/a'),
      'status',
    );
    expect(message).to.include('origins');
  });

  it('is not claimed when nothing was withheld', async () => {
    const auth = { bearer: 'a' };
    for (const options of [{}, { auth: { ...auth, origins: [otherOrigin] } }]) {
      expect(await messageOf(options)).not.to.include('origins');
    }
    const own = { headers: { Authorization: 'own' } };
    const { message } = await failure(
      client({ auth }).get(otherOrigin + UNAUTHORIZED, own),
      'status',
    );
    expect(message).not.to.include('origins');
    expect(await messageOf({ auth }, 404)).not.to.include('origins');
  });
});

// tests/pages has two real tabs.
describe('auth.lock', () => {
  /** Takes a new lock, as another tab would, until `release` is called. */
  async function heldLock() {
    const [lock, granted, released] = [crypto.randomUUID(), deferred(), deferred()];
    navigator.locks.request(lock, () => (granted.resolve(), released.promise));
    await granted.promise;
    return { lock, release: released.resolve };
  }
  const isWanted = async (lock) =>
    (await navigator.locks.query()).pending.some(({ name }) => name === lock);
  const isHeld = async (lock) =>
    (await navigator.locks.query()).held.some(({ name }) => name === lock);

  itWith('a browser', 'is held during the refresh, and freed however that ends', async () => {
    for (const end of [() => 'new', thrower(new Error('own'))]) {
      const lock = crypto.randomUUID();
      const held = [];
      const refresh = async () => (held.push(await isHeld(lock)), end());
      await client({ auth: { bearer: 'old', refresh, lock } })
        .get(reply(needs('new')))
        .safe();
      expect(held).to.eql([true]);
      await until(async () => !(await isHeld(lock)));
    }
  });

  itWith('a browser', 'is freed when the refresh outlasts its limit', async () => {
    const lock = crypto.randomUUID();
    const auth = { bearer: 'old', refresh: never, lock, refreshTimeout: 100 };
    await failure(client({ auth }).get(UNAUTHORIZED), 'status');
    await navigator.locks.request(lock, () => {});
  });

  for (const [tokenAfterWait, refreshes] of [
    ['new', 0],
    ['old', 1],
  ]) {
    itWith(
      'a browser',
      `runs ${refreshes} refreshes if the token is ${tokenAfterWait} after the wait`,
      async () => {
        const { lock, release } = await heldLock();
        let token = 'old';
        const refresh = spy(() => void (token = 'new'));
        const call = client({ auth: { bearer: () => token, refresh, lock } }).get(
          reply(needs('new')),
        );
        await until(() => isWanted(lock));
        expect(refresh.calls).to.eql([]);
        token = tokenAfterWait;
        release();
        expect((await echoed(call)).headers.authorization).to.equal('Bearer new');
        expect(refresh.calls).to.have.length(refreshes);
      },
    );
  }

  itWith('a browser', 'is kept until other tabs can see the new token', async () => {
    const lock = crypto.randomUUID();
    const tokens = ['old', 'old'];
    const refreshed = deferred();
    const refresh = spy(() => refreshed.promise);
    const calls = times(2, (tab) => {
      // Storage reaches another tab's process later than the lock does.
      const store = () => {
        tokens[tab] = 'new';
        setTimeout(() => tokens.fill('new'), 50);
      };
      const auth = { bearer: () => tokens[tab], refresh: () => refresh().then(store), lock };
      return client({ auth }).get(reply(needs('new')));
    });
    await until(() => isWanted(lock));
    refreshed.resolve();
    await Promise.all(calls);
    expect(refresh.calls).to.have.length(1);
  });

  itWith(
    'a browser',
    'is waited for no longer than refreshTimeout, and then runs nothing',
    async () => {
      const { lock, release } = await heldLock();
      const refresh = spy();
      const auth = { bearer: 'old', refresh, lock, refreshTimeout: 20 };
      const { cause } = await failure(client({ auth }).get(UNAUTHORIZED), 'status');
      release();
      await navigator.locks.request(lock, () => {});
      expect([cause.name, refresh.calls]).to.eql(['TimeoutError', []]);
    },
  );

  const withLock = () => client({ auth: { bearer: 'old', refresh: () => 'new', lock: 'session' } });

  it('is done without where there are no Web Locks', async () => {
    const call = () => withLock().get(reply(needs('new')));
    expect((await withReplaced(globalThis, 'navigator', {}, call)).status).to.equal(200);
    expect((await withReplaced(globalThis, 'navigator', undefined, call)).status).to.equal(200);
  });

  it('must be a name', () => expectRefused({ auth: { bearer: 'a', lock: 5 } }, 'lock'));
});

describe('a refresh that awaits, and then uses the outer client', () => {
  it('is told why it has timed out', async () => {
    const fetch = () => new Response(null, { status: 401 });
    const refresh = () => Promise.resolve().then(() => ff.post('/session'));
    const ff = client({ fetch, auth: { bearer: 'old', refresh, refreshTimeout: 20 } });
    const { error } = await ff.get('/a').safe();
    expect(error.cause.message).to.include('`refreshTimeout`').and.include('outer client');
  });
});
