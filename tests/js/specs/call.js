import { expect } from 'chai';
import { z } from 'zod';
import { rejection, sleep } from '../helpers/async.js';
import { client, expectFarFetchError, failure, fetchArguments } from '../helpers/client.js';
import { spy } from '../helpers/mocks.js';
import { ECHO, OK, STALL, reply, script } from '../helpers/server.js';

const get = (fields, options) => client().get(reply(fields), options);
const READERS = ['json', 'text', 'blob', 'bytes', 'arrayBuffer', 'formData'];

describe('the call', () => {
  it('is a real Promise', async () => {
    const call = get(OK);
    expect(call).to.be.instanceOf(Promise);
    expect(Promise.resolve(call)).to.equal(call);
    expect(await call.finally(() => {}).then(({ status }) => status)).to.equal(200);
  });

  it('hides the signal that serves abort() from assertions on a mock', async () => {
    const { init } = await fetchArguments('/a');
    expect(Object.keys(init)).to.eql(['method']);
    expect(init.signal).to.be.instanceOf(AbortSignal);
  });

  it("shows a mock the caller's signal option", async () => {
    const { init } = await fetchArguments('/a', { signal: new AbortController().signal });
    expect(Object.keys(init)).to.have.members(['method', 'signal']);
  });

  describe('body methods', () => {
    it('parse JSON whatever the content type, and null when empty', async () => {
      for (const type of ['application/json', 'text/plain', 'text/html', '']) {
        expect(await get({ type, body: '{"a":1}' }).json()).to.eql({ a: 1 });
        expect(await get({ type }).json()).to.equal(null);
      }
    });

    it('report bad JSON as decode', async () => {
      expectFarFetchError(
        await rejection(get({ type: 'text/html', body: '<p>' }).json()),
        'decode',
        200,
      );
    });

    it('read text, bytes, buffers and blobs', async () => {
      const binary = { type: 'image/png', chunks: [[0, 255]] };
      expect(await get({ json: [1] }).text()).to.equal('[1]');
      expect(await get({ status: 204 }).text()).to.equal('');
      expect(await get(binary).bytes()).to.eql(Uint8Array.of(0, 255));
      expect(await get(binary).arrayBuffer()).to.eql(Uint8Array.of(0, 255).buffer);
      expect(await get(binary).blob())
        .to.be.instanceOf(Blob)
        .and.include({ type: 'image/png', size: 2 });
    });

    it('read forms, and report other bodies as decode', async () => {
      const form = await get({
        type: 'application/x-www-form-urlencoded',
        body: 'a=1&a=2',
      }).formData();
      expect(form.getAll('a')).to.eql(['1', '2']);
      expectFarFetchError(await rejection(get(OK).formData()), 'decode', 200);
    });

    it('can be used together, and after the call has settled', async () => {
      for (const type of ['application/json', 'text/html']) {
        const call = get({ type, body: '[1]' });
        await call;
        expect(await Promise.all([call.json(), call.text()])).to.eql([[1], '[1]']);
        expect(await call.text()).to.equal('[1]');
      }
    });

    for (const reader of READERS) {
      it(`${reader}() rejects for a status, with no unhandled rejection on the call`, async () => {
        expectFarFetchError(await rejection(get({ status: 404 })[reader]()), 'status', 404);
        await sleep(10);
      });
    }

    it('can be aborted while they read', async () => {
      const endpoint = await script({ type: 'image/png', body: 'half', hold: 'end' });
      const reading = client().get(endpoint.url).blob();
      await endpoint.held();
      reading.abort('enough');
      expect(await rejection(reading)).to.equal('enough');
      await endpoint.closedEarly();
    });
  });

  describe('json(schema)', () => {
    const Person = z.object({ name: z.string(), born: z.coerce.date() });

    it("returns the schema's output", async () => {
      expect(await get({ json: { name: 'Ada', born: 0, extra: 1 } }).json(Person)).to.eql({
        name: 'Ada',
        born: new Date(0),
      });
    });

    it('rejects with the issues', async () => {
      const error = await rejection(get({ json: { name: 5, born: 0 } }).json(Person));
      expectFarFetchError(error, 'validation', 200);
      expect(error.issues.map(({ path }) => path)).to.eql([['name']]);
    });

    it('awaits an async schema', async () => {
      const Even = z.number().refine(async (number) => number % 2 === 0);
      expect(await get({ json: 2 }).json(Even)).to.equal(2);
      expectFarFetchError(await rejection(get({ json: 3 }).json(Even)), 'validation', 200);
    });

    it('takes a schema that is a function, as ArkType makes them', async () => {
      const schema = Object.assign(() => {}, { '~standard': z.number()['~standard'] });
      expect(await get({ json: 2 }).json(schema)).to.equal(2);
    });

    it('refuses what is not a schema', async () => {
      const error = await rejection(get(OK).json({ parse() {} }));
      expect(error).to.be.instanceOf(TypeError);
      expect(error.message).to.match(/schema/i);
    });
  });

  describe('safe()', () => {
    it('wraps a success', async () => {
      const call = get(OK);
      expect(await call.safe()).to.eql({ ok: true, response: await call });
    });

    it('wraps a failure', async () => {
      const call = get({ status: 500 });
      expect(await call.safe()).to.eql({ ok: false, kind: 'status', error: await rejection(call) });
    });

    it('resolves when it is aborted', async () => {
      const outcome = client().get('/stall').safe();
      outcome.abort('enough');
      expect(await outcome).to.eql({ ok: false, kind: 'abort', error: 'enough' });
    });
  });

  describe('retry()', () => {
    it('makes a settled call again, with its data and hooks', async () => {
      const endpoint = await script({ status: 500 }, ECHO);
      const dynamicOptions = spy();
      const call = client({ dynamicOptions }).post(endpoint.url, { data: { a: 1 } });
      await failure(call, 'status');
      expect(await call.retry().json()).to.include({ method: 'POST', body: '{"a":1}' });
      expect(dynamicOptions.calls).to.have.length(2);
    });

    it('aborts a pending call, with no unhandled rejection', async () => {
      const endpoint = await script(STALL, OK);
      const call = client().get(endpoint.url);
      await endpoint.held();
      expect((await call.retry()).status).to.equal(200);
      await endpoint.closedEarly();
      await failure(call, 'abort');
    });
  });
});
