import { expect } from 'chai';
import { MINUTES, collect, deferred, never, sleep, until } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { describeWith } from '../helpers/environment.js';
import { EVENTS, NDJSON, OK, STALL, reply, script } from '../helpers/server.js';

const USERS = ['ada', 'grace', 'linus'];

describeWith('Node', 'the async context', () => {
  let storage;
  before(async () => {
    const { AsyncLocalStorage } = await import('node:async_hooks');
    storage = new AsyncLocalStorage();
  });
  after(() => storage.disable());

  const currentUser = () => storage.getStore();
  const asEachUser = (work) => Promise.all(USERS.map((user) => storage.run(user, work, user)));

  /** Options in which every callback notes whose context it ran in. */
  function watchedOptions() {
    const seen = {};
    const note = (name) => void (seen[name] ??= new Set()).add(currentUser());
    const noting =
      (name, answer = () => {}) =>
      (...args) => {
        note(name);
        return answer(...args);
      };
    const parser = noting('parser', (text) => JSON.parse(text));
    const clientOptions = {
      dynamicOptions: noting('dynamicOptions', () => sleep(0)),
      beforeSend: noting('beforeSend'),
      afterSend: noting('afterSend'),
      errorHandler: noting('errorHandler'),
      errorMsgTemplate: noting('errorMsgTemplate', () => 'Failed'),
    };
    const options = {
      errorMsgNoun: 'thing',
      auth: { bearer: noting('bearer', currentUser) },
      retry: {
        delay: noting('delay', () => 1),
        shouldRetry: noting('shouldRetry'),
        onRetry: noting('onRetry'),
      },
      middleware: [
        async (request, next) => {
          note('middleware');
          const response = await next(request);
          note('middleware after next');
          return response;
        },
        noting('inner middleware', (request, next) => next(request)),
      ],
      fetch: noting('fetch', (url, init) => fetch(url, init)),
      log: noting('log'),
      onPendingChange: noting('onPendingChange'),
      validateStatus: noting('validateStatus', (status) => status < 400),
      mapError: noting('mapError'),
      parsers: { 'application/json': parser },
    };
    return { seen, noting, clientOptions, options };
  }

  function expectOwnContext(seen, user, names) {
    expect(seen).to.include.keys(names);
    for (const [name, users] of Object.entries(seen)) expect([...users], name).to.eql([user]);
  }

  const EVERY_ATTEMPT = ['bearer', 'middleware', 'inner middleware', 'fetch', 'log'];

  it("gives each queued retry its own caller's token", async () => {
    const ff = client({ concurrency: 1, retry: { delay: 0 }, auth: { bearer: currentUser } });
    await asEachUser(async (user) => {
      const endpoint = await script({ status: 503 }, OK);
      await ff.get(endpoint.url);
      expect(await endpoint.header('authorization')).to.eql([`Bearer ${user}`, `Bearer ${user}`]);
    });
  });

  it("reaches every callback of a call that waits in another caller's queue", async () => {
    const ff = client({ concurrency: 1 });
    const endpoints = await Promise.all(USERS.map(() => script({ status: 503 }, OK)));
    await asEachUser(async (user) => {
      const { seen, noting, options } = watchedOptions();
      const extras = {
        data: [1],
        onUploadProgress: noting('onUploadProgress'),
        onDownloadProgress: noting('onDownloadProgress'),
      };
      const schema = { '~standard': { validate: noting('schema', (value) => ({ value })) } };
      const { url } = endpoints[USERS.indexOf(user)];
      await ff.put(url, { ...options, ...extras }).json(schema);
      expectOwnContext(seen, user, [
        ...EVERY_ATTEMPT,
        'delay',
        'shouldRetry',
        'onRetry',
        'onUploadProgress',
        'onDownloadProgress',
        'onPendingChange',
        'validateStatus',
        'parser',
        'schema',
      ]);
    });
  });

  for (const [status, hooks] of [
    [200, ['afterSend']],
    [404, ['errorMsgTemplate', 'errorHandler', 'mapError']],
  ]) {
    for (const [title, shared] of Object.entries({
      'a queue': { concurrency: 1 },
      'one request': { dedupe: true },
    })) {
      it(`reaches the hooks of callers who share ${title} that ends in a ${status}`, async () => {
        const seen = [];
        const hook = (name) => () => {
          seen.push(`${name} ${currentUser()}`);
          return name === 'errorMsgTemplate' ? 'Failed' : undefined;
        };
        const ff = client({
          ...shared,
          ...Object.fromEntries(hooks.map((name) => [name, hook(name)])),
          errorMsgNoun: 'thing',
        });
        const endpoint = await script({ ...OK, status });
        await asEachUser(() => ff.get(endpoint.url).safe());
        expect(await endpoint.count()).to.equal(shared.dedupe ? 1 : USERS.length);
        expect(seen).to.have.members(
          USERS.flatMap((user) => hooks.map((name) => `${name} ${user}`)),
        );
      });
    }
  }

  it("is each caller's own in the retry of a shared request", async () => {
    const endpoint = await script({ status: 503 }, OK);
    const ff = client({ dedupe: true });
    await asEachUser(async (user) => {
      const { seen, options } = watchedOptions();
      await ff.get(endpoint.url, { retry: options.retry, middleware: options.middleware });
      expectOwnContext(seen, user, ['middleware after next', 'onRetry']);
    });
  });

  it("is each caller's own after a refresh that they shared", async () => {
    const endpoint = await script({ bearer: 'new', ...OK });
    const token = deferred();
    const refreshers = [];
    let current = 'old';
    const ff = client({
      auth: {
        bearer: () => current,
        async refresh() {
          refreshers.push(currentUser());
          current = await token.promise;
        },
      },
    });
    const stamp = (request, next) =>
      next({ ...request, url: `${request.url}&by=${currentUser()}` });
    const calls = asEachUser((user) =>
      ff.get(`${endpoint.url}?for=${user}`, { middleware: [stamp] }),
    );
    await until(async () => refreshers.length > 0 && (await endpoint.count()) === USERS.length);
    token.resolve('new');
    await calls;

    const sent = (await endpoint.log()).map(({ query }) => Object.fromEntries(query));
    expect(sent).to.have.length(2 * USERS.length);
    expect(sent.map(({ by }) => by)).to.eql(sent.map((query) => query.for));
    expect(refreshers).to.have.length(1);
    expect(USERS).to.include(refreshers[0]);
  });

  it("lets one client refresh each user's own token", async () => {
    const tokens = Object.fromEntries(USERS.map((user) => [user, `old ${user}`]));
    const started = new Set();
    const ff = client({
      auth: {
        bearer: () => tokens[currentUser()],
        async refresh() {
          started.add(currentUser());
          await until(() => started.size === USERS.length);
          tokens[currentUser()] = `new ${currentUser()}`;
        },
      },
    });
    await asEachUser(async (user) => {
      const endpoint = await script({ bearer: `new ${user}`, ...OK });
      await ff.get(endpoint.url);
      expect(await endpoint.header('authorization')).to.eql([
        `Bearer old ${user}`,
        `Bearer new ${user}`,
      ]);
    });
  });

  for (const [title, abort] of Object.entries({
    'abort()': (call) => call.abort(),
    'a signal': (_call, controller) => controller.abort(),
  })) {
    it(`is not that of whoever used ${title}, in the call or in the next of the queue`, async () => {
      const endpoint = await script(STALL, OK);
      const ff = client({ concurrency: 1 });
      const controller = new AbortController();
      const [first, second] = [watchedOptions(), watchedOptions()];
      const { signal } = controller;
      const aborted = storage.run('ada', () => ff.get(endpoint.url, { ...first.options, signal }));
      await endpoint.held();
      const queued = storage.run('grace', () => ff.get(endpoint.url, second.options));
      storage.run('linus', () => abort(aborted, controller));
      await Promise.all([failure(aborted, 'abort'), queued]);
      expectOwnContext(first.seen, 'ada', ['onPendingChange', 'mapError']);
      expectOwnContext(second.seen, 'grace', EVERY_ATTEMPT);
    });
  }

  it("is not that of whoever settled a hook's promise", async () => {
    const gate = deferred();
    const calls = asEachUser(async (user) => {
      const { seen, options, clientOptions } = watchedOptions();
      await client({ ...clientOptions, beforeSend: () => gate.promise }).get('/echo', options);
      expectOwnContext(seen, user, [...EVERY_ATTEMPT, 'afterSend']);
    });
    storage.run('nobody', () => setTimeout(gate.resolve));
    await calls;
  });

  it('outlasts a timeout', async () => {
    await asEachUser(async (user) => {
      const { seen, noting, options, clientOptions } = watchedOptions();
      const limits = { timeout: 5, totalTimeout: MINUTES, fetch: noting('fetch', never) };
      await failure(client(clientOptions).get('/a', { ...options, ...limits }), 'timeout');
      expectOwnContext(seen, user, [...EVERY_ATTEMPT, 'onRetry', 'errorHandler']);
    });
  });

  it('reaches asFetch()', async () => {
    const send = client({
      concurrency: 1,
      retry: { delay: 0 },
      auth: { bearer: currentUser },
    }).asFetch();
    await asEachUser(async (user) => {
      const endpoint = await script({ status: 503 }, OK);
      await (await send(endpoint.url)).text();
      expect(await endpoint.header('authorization')).to.eql([`Bearer ${user}`, `Bearer ${user}`]);
    });
  });

  it('reaches every connection of a queued event stream', async () => {
    const ff = client({ concurrency: 1 });
    await asEachUser(async (user) => {
      const events = { type: EVENTS, body: 'retry: 1\ndata: a\n\n' };
      const endpoint = await script({ status: 503 }, events, events, { status: 204 });
      const { seen, options } = watchedOptions();
      expect(await collect(ff.events(endpoint.url, options))).to.have.length(2);
      expectOwnContext(seen, user, [...EVERY_ATTEMPT, 'onRetry']);
    });
  });

  it('of a stream is that of the caller who made it, whoever reads it', async () => {
    const { seen, options, clientOptions } = watchedOptions();
    const ff = client(clientOptions);
    const endpoint = await script({ type: EVENTS, body: 'retry: 1\ndata: a\n\n' }, { status: 204 });
    const streams = storage.run('ada', () => [
      ff.events(endpoint.url, options),
      ff.ndjson(reply({ type: NDJSON, body: '1\n' }), options),
    ]);
    await storage.run('grace', () => Promise.all(streams.map(collect)));
    expectOwnContext(seen, 'ada', [...EVERY_ATTEMPT, 'dynamicOptions', 'beforeSend', 'parser']);
  });
});
