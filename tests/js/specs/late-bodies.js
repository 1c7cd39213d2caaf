import { expect } from 'chai';
import { errorKind } from 'far-fetch-wasm';
import { LIMIT, passLimit } from '../../support/clock.js';
import { rejection, sleep } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { toBytes } from '../helpers/mocks.js';
import { STALL_IN_BODY, reply, script } from '../helpers/server.js';
import { withVirtualClock } from '../helpers/virtual-clock.js';

/** A `fetch` whose body the test feeds. */
function fed(type = 'application/json') {
  let controller;
  const body = new ReadableStream({ start: (given) => void (controller = given) });
  const fetch = () => new Response(body, { headers: { 'Content-Type': type } });
  return {
    fetch,
    feed: (text) => controller.enqueue(toBytes(text)),
    end: () => controller.close(),
  };
}

async function expectTimeout(endpoint, reading, limit) {
  const failing = rejection(reading);
  await endpoint.stallPastLimit();
  const error = await failing;
  expect([error.name, errorKind(error)]).to.eql(['TimeoutError', 'timeout']);
  expect(error.message).to.include(`\`${limit}\``);
}

describe('a body that is read whole after its call', () => {
  for (const limit of ['timeout', 'totalTimeout', 'idleTimeout']) {
    const READS = {
      'json()': (response) => response.json(),
      'text()': (response) => response.text(),
      "a clone's json()": (response) => response.clone().json(),
    };
    for (const [method, read] of Object.entries(READS)) {
      it(`by ${method} under asFetch() fails once it is silent for ${limit}`, async () => {
        const endpoint = await script(STALL_IN_BODY);
        const response = await client({ [limit]: LIMIT }).asFetch()(endpoint.url);
        await expectTimeout(endpoint, read(response), limit);
        await endpoint.release();
      });
    }

    it(`by a body method fails once it is silent for ${limit}`, async () => {
      const endpoint = await script({ ...STALL_IN_BODY, type: 'image/png' });
      const call = client().get(endpoint.url, { [limit]: LIMIT });
      await call;
      await expectTimeout(endpoint, call.blob(), limit);
      await endpoint.release();
    });

    it(`from an ordinary call's response fails once it is silent for ${limit}`, async () => {
      const endpoint = await script({ ...STALL_IN_BODY, type: 'image/png' });
      const response = await client().get(endpoint.url, { [limit]: LIMIT });
      await expectTimeout(endpoint, response.blob(), limit);
      await endpoint.release();
    });
  }

  const READERS = {
    "the call's own text()": async (ff) => {
      const call = ff.get('/a');
      await call;
      return { text: () => call.text() };
    },
    "its response's": (ff) => ff.get('/a'),
    'that of a response from asFetch()': (ff) => ff.asFetch()('/a'),
  };
  for (const [name, readerOf] of Object.entries(READERS)) {
    it(`by ${name} ends at totalTimeout, although it keeps coming`, () =>
      withVirtualClock(async (clock) => {
        const { fetch, feed } = fed('image/png');
        const reader = await readerOf(client({ fetch, totalTimeout: LIMIT }));
        const failing = rejection(reader.text());
        for (let step = 0; step < 3; step++) {
          feed('.');
          await sleep(0).then(() => clock.pass(0.4 * LIMIT));
        }
        const error = await failing;
        expect([errorKind(error), error.message.includes('`totalTimeout`')]).to.eql([
          'timeout',
          true,
        ]);
      }));
  }

  it('is not lost for being asked for after totalTimeout, if it has come', () =>
    withVirtualClock(async (clock) => {
      const { fetch, feed, end } = fed();
      const response = await client({ fetch, totalTimeout: LIMIT }).asFetch()('/a');
      feed('1');
      end();
      await clock.pass(2 * LIMIT);
      expect(await response.json()).to.equal(1);
    }));

  it('is not cut by timeout while it keeps coming', async () => {
    const { fetch, feed, end } = fed();
    const timeout = 1000;
    const reading = (await client({ fetch, timeout }).asFetch()('/a')).json();
    feed('"');
    for (let count = 0; count < 30; count++) await sleep(timeout / 20).then(() => feed('a'));
    feed('"');
    end();
    expect(await reading).to.equal('a'.repeat(30));
  });

  it('is not limited when it is read as a stream', async () => {
    const { fetch, feed } = fed();
    const { body } = await client({ fetch, timeout: LIMIT }).asFetch()('/a');
    const reading = body.getReader().read();
    await sleep(0).then(passLimit);
    feed('1');
    expect((await reading).value).to.eql(toBytes('1'));
  });

  it('is ended by the signal', async () => {
    const [endpoint, controller] = [await script(STALL_IN_BODY), new AbortController()];
    const fetch = client({ timeout: LIMIT }).asFetch();
    const reading = rejection((await fetch(endpoint.url, { signal: controller.signal })).json());
    controller.abort();
    expect((await reading).name).to.equal('AbortError');
    await endpoint.closedEarly();
  });

  it('is read as the platform would', async () => {
    const fetch = client({ timeout: LIMIT }).asFetch();
    const response = await fetch(reply({ type: 'image/png', body: '{' }));
    expect(await response.clone().blob()).to.include({ size: 1, type: 'image/png' });
    expect((await rejection(response.json())).name).to.equal('SyntaxError');
    expect(response.bodyUsed).to.equal(true);
    expect(await rejection(response.text())).to.be.instanceOf(TypeError);
  });
});
