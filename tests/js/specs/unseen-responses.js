import { expect } from 'chai';
import { z } from 'zod';
import { rejection } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { itWith } from '../helpers/environment.js';
import { spy } from '../helpers/mocks.js';
import { reply } from '../helpers/server.js';

const BODY = '{"a":1}';
const url = (fields) => reply({ type: 'application/json', body: BODY, ...fields });

async function expectWhole(response, body = BODY) {
  expect(response).to.be.instanceOf(Response);
  expect([response.bodyUsed, response.status]).to.eql([false, 200]);
  expect(response.url).to.match(/^http/);
  // The platform's own method, which no property of ours can stand in for.
  expect(await Response.prototype.text.call(response)).to.equal(body);
}

/** The constructor of a copy reads `statusText`, which nothing else in a success needs. */
async function isCopied(use) {
  const get = spy(() => 'OK');
  const fetch = () => Object.defineProperty(Response.json({}), 'statusText', { get });
  await use(client({ fetch }).get('/a'));
  return get.calls.length > 0;
}

/** Each begins to wait before it returns. */
const WAITS = {
  await: async (call) => await call,
  'a return from an async function': async (call) => call,
  'then()': (call) => call.then((response) => response),
  'catch()': (call) => call.catch(() => {}),
  'finally()': (call) => call.finally(() => {}),
  'safe()': async (call) => (await call.safe()).response,
  'Promise.resolve()': (call) => Promise.resolve(call),
  'Promise.all()': async (call) => (await Promise.all([call, 0]))[0],
  'Promise.race()': (call) => Promise.race([call, call]),
  'for await': async (call) => {
    for await (const response of [call]) return response;
  },
};

describe('a response that only body methods wait for', () => {
  for (const method of ['json', 'text', 'bytes', 'arrayBuffer']) {
    itWith('no FetchEvent', `is not copied for ${method}()`, async () => {
      expect(await isCopied((call) => call[method]())).to.equal(false);
      expect(await isCopied((call) => Promise.all([call[method](), call]))).to.equal(true);
    });
  }

  it('is one and the same for all who come later', async () => {
    const call = client().get(url());
    const value = await call.json();
    const response = await call;
    expect(response.responseJSON).to.equal(value);
    expect(response.responseData).to.equal(value);
    expect(response.responseText).to.equal(null);
    await expectWhole(response);
    expect(await call).to.equal(response);
    expect(await call.then((again) => again)).to.equal(response);
    expect(await call.text()).to.equal(BODY);
  });

  for (const [name, wait] of Object.entries(WAITS)) {
    it(`is whole for ${name}, before or after the method`, async () => {
      const [before, during, after] = [1, 2, 3].map(() => client().post(url()));
      const waits = [wait(before)];
      const values = Promise.all([before.json(), during.json(), after.json()]);
      waits.push(wait(during));
      expect(await values).to.eql([{ a: 1 }, { a: 1 }, { a: 1 }]);
      waits.push(wait(after));
      for (const waiting of waits) await expectWhole(await waiting);
    });
  }

  itWith('a Chromium page', 'can be put in a cache after its method has ended', async () => {
    const call = client().get(url());
    await call.json();
    const cache = await caches.open('unseen');
    await cache.put('/kept', await call);
    expect(await (await cache.match('/kept')).text()).to.equal(BODY);
    await caches.delete('unseen');
  });

  it('is whole for afterSend', async () => {
    const afterSend = spy();
    await client({ afterSend }).get(url()).json();
    await expectWhole(afterSend.values[0]);
  });

  const FAILURES = {
    decode: [(ff) => ff.get(url({ body: '{' })), undefined, '{'],
    'decode, of another type': [
      (ff) => ff.get(url({ type: 'text/html', body: '<p>' })),
      undefined,
      '<p>',
    ],
    status: [(ff) => ff.get(url(), { validateStatus: () => false })],
    validation: [(ff) => ff.get(url()), z.string()],
  };
  for (const [kind, [begin, schema, body]] of Object.entries(FAILURES)) {
    it(`is whole in a failure of the kind ${kind}`, async () => {
      const errorHandler = spy();
      const call = begin(client({ errorHandler, errorMsg: 'Failed' }));
      const { response } = await rejection(call.json(schema));
      expect(errorHandler.values[0].response).to.equal(response);
      expect(await call.catch((error) => error.response)).to.equal(response);
      await expectWhole(response, body);
    });
  }

  it('is whole for errorHandler when a schema throws', async () => {
    const errorHandler = spy();
    const schema = { '~standard': { validate: () => Promise.reject(new Error('No')) } };
    await rejection(client({ errorHandler, errorMsg: 'Failed' }).get(url()).json(schema));
    await expectWhole(errorHandler.values[0].response);
  });
});
