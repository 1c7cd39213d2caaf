import { expect } from 'chai';
import { FarFetchError } from 'far-fetch-wasm';
import { rejection } from '../helpers/async.js';
import { client, expectFarFetchError, failure } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';
import { mockFetch, spy, thrower } from '../helpers/mocks.js';
import { reply, script } from '../helpers/server.js';

describe('an HTTP failure', () => {
  it('is a FarFetchError with the parsed, unread response', async () => {
    const error = await rejection(client().get(reply({ status: 422, json: { field: 'name' } })));
    expectFarFetchError(error, 'status', 422);
    expect(error.status).to.equal(422);
    expect(error.error).to.be.instanceOf(FarFetchError);
    expect(error.response.responseJSON).to.eql({ field: 'name' });
    expect(await error.response.json()).to.eql({ field: 'name' });
  });

  it('has responseText for a text body', async () => {
    const error = await rejection(
      client().get(reply({ status: 404, type: 'text/plain', body: 'Gone' })),
    );
    expect(error.response).to.include({ responseText: 'Gone', responseJSON: null });
  });

  it('keeps its status when the body cannot be parsed', async () => {
    const error = await rejection(
      client().get(reply({ status: 502, type: 'application/json', body: '<html>' })),
    );
    expectFarFetchError(error, 'status', 502);
    expect(error.response.responseJSON).to.equal(null);
    expect(await error.response.text()).to.equal('<html>');
  });

  it('keeps its status when the body is cut off', async () => {
    expectFarFetchError(await rejection(client().get('/truncate?status=500')), 'status', 500);
  });

  it("is parsed even with responseType: 'stream'", async () => {
    const error = await rejection(
      client().get(reply({ status: 400, json: [1] }), { responseType: 'stream' }),
    );
    expect(error.response.responseJSON).to.eql([1]);
  });

  it('includes 304', async () => {
    const fetch = () =>
      new Response(null, { status: 304, headers: { 'Content-Type': 'application/json' } });
    expectFarFetchError(await rejection(client({ fetch }).get('/a')), 'status', 304);
  });

  it('names the method, path and status, and no secret', async () => {
    const endpoint = await script({ status: 403 });
    const options = {
      URLParams: { key: 'secret' },
      data: { password: 'secret' },
      auth: { bearer: 'secret' },
    };
    const error = await rejection(client().put(`${endpoint.url}?token=secret#secret`, options));
    expect(error.message)
      .to.include('PUT')
      .and.include(new URL(endpoint.url).pathname)
      .and.include('403');
    expect(
      [error.stack, error.message, error.error.message, JSON.stringify(error)].join(),
    ).not.to.include('secret');
  });

  it('does not show credentials that are part of the URL', async () => {
    const fetch = () => new Response(null, { status: 500 });
    const error = await rejection(client({ fetch }).get(origin.replace('//', '//user:secret@')));
    expect(error.message).not.to.include('secret');
  });
});

describe('a failure with no response', () => {
  for (const path of ['/reset', '/malformed', '/truncate']) {
    it(`is the platform's own error for ${path}`, async () => {
      const native = await rejection(
        fetch(origin + path).then((response) => response.body.pipeTo(new WritableStream())),
      );
      const error = await failure(client().get(path), 'network');
      expect(error).not.to.be.instanceOf(FarFetchError);
      expect(error.name).to.equal(native.name);
    });
  }

  it('is whatever fetch threw, and of the kind network', async () => {
    for (const thrown of [new TypeError('timeout'), new Error('aborted'), 'text', undefined]) {
      expect(
        await failure(client({ fetch: mockFetch(thrower(thrown)) }).get('/a'), 'network'),
      ).to.equal(thrown);
    }
  });
});

describe('bad JSON on a success', () => {
  it('is a FarFetchError of the kind decode', async () => {
    const error = await failure(
      client().get(reply({ type: 'application/json', body: '{oops' })),
      'decode',
    );
    expectFarFetchError(error, 'decode', 200);
    expect(error.error).to.be.instanceOf(SyntaxError);
    expect(await error.response.text()).to.equal('{oops');
  });
});

describe('FarFetchError', () => {
  it('is an Error built from a message', () => {
    const error = new FarFetchError('Oh no');
    expect(error).to.be.instanceOf(Error).and.include({ name: 'FarFetchError', message: 'Oh no' });
    expect(error.stack).to.be.a('string');
  });

  it("takes an object's properties", () => {
    const response = new Response();
    expect(new FarFetchError({ response, code: 7, message: 'm' })).to.include({
      response,
      code: 7,
      message: 'm',
    });
    expect(new FarFetchError().message).to.equal('');
  });

  it('keeps its class when given a __proto__ key', () => {
    expect(new FarFetchError(JSON.parse('{"__proto__":{}}'))).to.be.instanceOf(FarFetchError);
  });

  it('can be extended', () => {
    class ApiError extends FarFetchError {}
    expect(new ApiError('m')).to.be.instanceOf(ApiError).and.instanceOf(FarFetchError);
  });
});

describe('validateStatus', () => {
  const validateStatus = async (status) => status === 404;

  it('can make a failure a success', async () => {
    const afterSend = spy();
    const response = await client({ validateStatus, afterSend }).get(
      reply({ status: 404, json: [1] }),
    );
    expect(response.responseJSON).to.eql([1]);
    expect(afterSend.values[0]).to.equal(response);
  });

  it('can make a success a failure', async () => {
    expectFarFetchError(await rejection(client({ validateStatus }).get('/echo')), 'status', 200);
  });
});

describe('mapError', () => {
  it('replaces the error after errorHandler, and keeps the kind', async () => {
    const errorHandler = spy();
    const mapError = async (cause) =>
      new RangeError(`after ${errorHandler.calls.length}`, { cause });
    const error = await failure(
      client({ errorHandler, mapError }).get(reply({ status: 500 }), { errorMsg: 'm' }),
      'status',
    );
    expect(error).to.be.instanceOf(RangeError).and.include({ message: 'after 1' });
    expect(error.cause).to.equal(errorHandler.values[0].error);
  });

  it('keeps the error when it returns undefined', async () => {
    const mapError = spy();
    expect(await failure(client({ mapError }).get('/malformed'), 'network')).to.equal(
      mapError.values[0],
    );
  });
});
