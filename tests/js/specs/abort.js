import { expect } from 'chai';
import { MINUTES, deferred, never, rejection } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { has } from '../helpers/environment.js';
import { mockFetch, spy, withStatus } from '../helpers/mocks.js';
import { OK, STALL, STALL_IN_BODY, reply, script } from '../helpers/server.js';

/** The two ways to abort: each starts a call and returns it with the function that aborts it. */
const WAYS = {
  'abort()': (ff, url, options) => {
    const call = ff.get(url, options);
    return { call, abort: (reason) => call.abort(reason) };
  },
  'a signal': (ff, url, options) => {
    const controller = new AbortController();
    return {
      call: ff.get(url, { ...options, signal: controller.signal }),
      abort: (reason) => controller.abort(reason),
    };
  },
};

/** Client options that make a call wait for ever in some phase, calling `reached` on the way in. */
const PHASES = {
  dynamicOptions: (reached) => ({ dynamicOptions: reached }),
  beforeSend: (reached) => ({ beforeSend: reached }),
  'the wait for a token': (reached) => ({ auth: { bearer: reached } }),
  middleware: (reached) => ({ middleware: [reached] }),
  'a fetch that ignores its signal': (reached) => ({ fetch: reached }),
  backoff: (reached) => ({
    fetch: withStatus(503),
    retry: { delay: MINUTES, onRetry: () => void reached() },
  }),
  refresh: (reached) => ({
    fetch: withStatus(401),
    auth: { bearer: 'old', refresh: reached, refreshTimeout: 60_000 },
  }),
};

for (const [way, start] of Object.entries(WAYS)) {
  describe(`aborting by ${way}`, () => {
    for (const [phase, stall] of Object.entries({ headers: STALL, 'the body': STALL_IN_BODY })) {
      it(`closes the connection during the wait for ${phase}`, async () => {
        const endpoint = await script(stall);
        const { call, abort } = start(client(), endpoint.url, {
          timeout: MINUTES,
          ...(has('the default entry') && { retry: { delay: 0 } }),
        });
        await endpoint.held();
        abort();
        expect(await failure(call, 'abort'))
          .to.be.instanceOf(DOMException)
          .and.include({ name: 'AbortError' });
        expect(await endpoint.closedEarly()).to.have.length(1);
      });
    }

    for (const [phase, options] of Object.entries(PHASES)) {
      it(`ends the call at once during ${phase}`, async () => {
        const entered = deferred();
        const reached = () => {
          entered.resolve();
          return never();
        };
        const { call, abort } = start(client(options(reached)), '/echo');
        await entered.promise;
        abort('enough');
        expect(await failure(call, 'abort')).to.equal('enough');
      });
    }

    it('rejects with a reason of any type', async () => {
      for (const reason of ['text', 0, null, { code: 1 }, Symbol('reason'), new TypeError('own')]) {
        const { call, abort } = start(client({ fetch: never }), '/a');
        abort(reason);
        expect(await failure(call, 'abort')).to.equal(reason);
      }
    });

    it('sends nothing after a hook that was still running', async () => {
      const hook = deferred();
      const fetch = mockFetch();
      const { call, abort } = start(client({ fetch, beforeSend: () => hook.promise }), '/a');
      abort();
      hook.resolve();
      await failure(call, 'abort');
      await client().get('/echo');
      expect(fetch.calls).to.eql([]);
    });

    it('does nothing to a finished call', async () => {
      const { call, abort } = start(client(), reply(OK));
      const response = await call;
      abort();
      abort();
      expect(await response.json()).to.eql(OK.json);
    });

    it('closes the connection of a body that was left unread', async () => {
      const endpoint = await script(STALL_IN_BODY);
      const { call, abort } = start(client(), endpoint.url, { responseType: 'stream' });
      const reading = rejection((await call).text());
      abort();
      expect((await reading).name).to.equal('AbortError');
      await endpoint.closedEarly();
    });
  });
}

describe('aborting', () => {
  it('sends nothing when the signal is already aborted', async () => {
    const fetch = mockFetch();
    expect(
      await failure(client({ fetch }).get('/a', { signal: AbortSignal.abort('early') }), 'abort'),
    ).to.equal('early');
    expect(fetch.calls).to.eql([]);
  });

  it("by abort() leaves the caller's signal alone", async () => {
    const { signal } = new AbortController();
    const call = client({ fetch: never }).get('/a', { signal });
    call.abort();
    await failure(call, 'abort');
    expect(signal.aborted).to.equal(false);
  });

  it("works from inside one of the call's own callbacks", async () => {
    const afterSend = spy();
    const call = client({ afterSend }).get('/echo', {
      onDownloadProgress: () => call.abort('inside'),
    });
    expect(await failure(call, 'abort')).to.equal('inside');
    expect(afterSend.calls).to.eql([]);
  });

  const EARLY_HOOKS = {
    'auth.bearer': (abort) => ({ auth: { bearer: () => (abort(), 'token') } }),
    middleware: (abort) => ({ middleware: [(request, next) => (abort(), next(request))] }),
    onUploadProgress: (abort) => ({ onUploadProgress: abort }),
  };
  for (const [name, optionsWith] of Object.entries(EARLY_HOOKS)) {
    it(`from inside ${name} sends nothing`, async () => {
      const [fetch, controller] = [mockFetch(), new AbortController()];
      const options = { ...optionsWith(() => controller.abort('inside')), data: { a: 1 } };
      const call = client({ fetch, signal: controller.signal }).post('/a', options);
      expect(await failure(call, 'abort')).to.equal('inside');
      expect(fetch.calls).to.eql([]);
    });
  }
});
