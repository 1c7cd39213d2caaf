import { expect } from 'chai';
import { z } from 'zod';
import { never, rejection, sleep } from '../helpers/async.js';
import { client, failure } from '../helpers/client.js';
import { spy, thrower } from '../helpers/mocks.js';
import { reply } from '../helpers/server.js';

const FAILS = reply({ status: 500, json: { why: 'because' } });

/** The one context that the handler gets, and the rejection. */
async function handled(makeCall, defaults) {
  const errorHandler = spy();
  const rejected = await rejection(makeCall(client({ ...defaults, errorHandler })));
  expect(errorHandler.calls).to.have.length(1);
  return { context: errorHandler.values[0], rejected };
}

describe('errorHandler', () => {
  it('gets the error, response, message and kind, and the call still rejects', async () => {
    const { context, rejected } = await handled((ff) => ff.get(FAILS, { errorMsgNoun: 'person' }));
    expect(context).to.eql({
      error: rejected,
      response: rejected.response,
      userMessage: 'Error fetching person',
      kind: 'status',
    });
    expect(context.response.responseJSON).to.eql({ why: 'because' });
  });

  it('prefers errorMsg to the template, and the template to its own words', async () => {
    const errorMsgTemplate = async (context) => JSON.stringify(context);
    const messageFor = async (options) =>
      (await handled((ff) => ff.post(FAILS, options), { errorMsgTemplate })).context.userMessage;
    expect(await messageFor({ errorMsg: 'Mine', errorMsgNoun: 'cat' })).to.equal('Mine');
    expect(JSON.parse(await messageFor({ errorMsgNoun: 'cat' }))).to.eql({
      method: 'POST',
      errorMsgNoun: 'cat',
    });
  });

  const KINDS = {
    network: { path: '/malformed' },
    timeout: { options: { fetch: never, timeout: 5 } },
    usage: { options: { timeout: 'soon' } },
    callback: { options: { middleware: [thrower(new Error('own'))] } },
    decode: { path: reply({ type: 'application/json', body: '{' }), status: 200 },
    limit: { options: { maxResponseSize: 1 }, status: 200 },
    validation: { finish: (call) => call.json(z.string()), status: 200 },
  };
  for (const [kind, { path = '/echo', options, finish = (call) => call, status }] of Object.entries(
    KINDS,
  )) {
    it(`runs for the kind ${kind}`, async () => {
      const { context, rejected } = await handled((ff) =>
        finish(ff.get(path, { ...options, errorMsg: 'm' })),
      );
      expect(context).to.include({ kind, error: rejected, userMessage: 'm' });
      expect(status ? context.response.status : context.response).to.equal(status ?? '');
    });
  }

  it('runs once for a call of several attempts, or read in several ways', async () => {
    const { context } = await handled(async (ff) => {
      const call = ff.get(FAILS, { errorMsg: 'm', retry: { delay: 0 } });
      await Promise.allSettled([call.json(), call.text(), call.safe()]);
      return call;
    });
    expect(context.kind).to.equal('status');
  });

  it('does not run for an abort whose reason is an Error', async () => {
    const errorHandler = spy();
    const call = client({ errorHandler }).get('/stall', { errorMsg: 'm' });
    call.abort(new Error('own reason'));
    await failure(call, 'abort');
    expect(errorHandler.calls).to.eql([]);
  });

  it('is awaited', async () => {
    let finished = false;
    const errorHandler = () => sleep(10).then(() => (finished = true));
    await rejection(client({ errorHandler }).get(FAILS, { errorMsg: 'm' }));
    expect(finished).to.equal(true);
  });
});
