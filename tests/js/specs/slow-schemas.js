import { expect } from 'chai';
import { deferred, never, rejection, sleep } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { spy } from '../helpers/mocks.js';

const schemaOf = (validate) => ({ '~standard': { validate } });

describe('a slow schema', () => {
  const ff = client({ fetch: () => Response.json(1) });

  function stalledSchema() {
    const { promise: started, resolve } = deferred();
    return { started, schema: schemaOf(() => (resolve(), never())) };
  }

  const ABORTS = {
    'abort() of its promise': ({ reading }) => reading.abort('enough'),
    'abort() of the call': ({ call }) => call.abort('enough'),
    'a signal': ({ controller }) => controller.abort('enough'),
  };
  for (const [title, abort] of Object.entries(ABORTS)) {
    it(`gives way to ${title}, with no errorHandler`, async () => {
      const { started, schema } = stalledSchema();
      const controller = new AbortController();
      const errorHandler = spy();
      const call = ff
        .extend({ errorHandler })
        .get('/a', { signal: controller.signal, errorMsg: 'Failed' });
      const reading = call.json(schema);
      await started;
      abort({ call, reading, controller });
      expect(await rejection(reading)).to.equal('enough');
      expect(errorHandler.calls).to.eql([]);
    });
  }

  it('gives way to abort() when it was asked for after the response came', async () => {
    const { started, schema } = stalledSchema();
    const call = ff.get('/a');
    await call;
    const reading = call.json(schema);
    await started;
    reading.abort('enough');
    expect(await rejection(reading)).to.equal('enough');
  });

  it('gives way to totalTimeout, which errorHandler hears of once', async () => {
    const errorHandler = spy();
    const call = ff.extend({ errorHandler }).get('/a', { totalTimeout: 50, errorMsg: 'Failed' });
    const error = await rejection(call.json(schemaOf(never)));
    expect(error.name).to.equal('TimeoutError');
    expect(errorHandler.values.map(({ kind }) => kind)).to.eql(['timeout']);
  });

  it("is outside one attempt's timeout", async () => {
    const timeout = 200;
    const schema = schemaOf((value) => sleep(timeout + 50).then(() => ({ value })));
    const ready = { status: 204, headers: new Headers(), body: null };
    expect(await ff.get('/a', { timeout, fetch: () => ready }).json(schema)).to.equal(null);
  });
});
