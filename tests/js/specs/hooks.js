import { expect } from 'chai';
import { sleep } from '../helpers/async.js';
import { client, echoed, failure } from '../helpers/client.js';
import { textFile } from '../helpers/data.js';
import { origin } from '../helpers/environment.js';
import { spy } from '../helpers/mocks.js';
import { reply } from '../helpers/server.js';

describe('beforeSend', () => {
  async function contextOf(url, options, defaults) {
    const beforeSend = spy();
    await client({ ...defaults, beforeSend }).fetch(url, options);
    expect(beforeSend.calls).to.have.length(1);
    return beforeSend.values[0];
  }

  it('gets every field, with defaults', async () => {
    expect(await contextOf('/echo')).to.eql({
      url: '/echo',
      fetchAPIOptions: { method: 'GET' },
      data: {},
      URLParams: {},
      files: undefined,
      errorMsg: '',
      errorMsgNoun: '',
      globalBeforeSend: true,
      globalAfterSend: true,
      defaultOptionsUsed: true,
    });
  });

  it("gets the caller's own url, data, URLParams and files", async () => {
    const url = new URL('/echo', origin);
    const given = {
      data: { a: 1 },
      URLParams: { b: 2 },
      files: [textFile('a.txt')],
      errorMsg: 'm',
      errorMsgNoun: 'n',
      globalAfterSend: false,
    };
    const context = await contextOf(url, { method: 'POST', ...given }, { URLParams: { key: 'k' } });
    expect(context).to.include({ url, ...given });
  });

  it('gets the merged options and the encoded body', async () => {
    const { fetchAPIOptions } = await contextOf(
      '/echo',
      { method: 'POST', data: { a: 1 } },
      { cache: 'reload' },
    );
    expect(fetchAPIOptions).to.eql({
      method: 'POST',
      cache: 'reload',
      headers: { 'Content-Type': 'application/json' },
      body: '{"a":1}',
    });
  });

  it('has its changes sent, even after a wait', async () => {
    const beforeSend = ({ fetchAPIOptions }) =>
      sleep(5).then(() =>
        Object.assign(fetchAPIOptions, { method: 'PUT', body: 'changed', headers: { 'X-A': '1' } }),
      );
    const received = await echoed(client({ beforeSend }).post('/echo', { data: { a: 1 } }));
    expect(received).to.include({ method: 'PUT', body: 'changed' });
    expect(received.headers).to.include({ 'x-a': '1' });
  });

  it('may set Headers or a signal', async () => {
    const setting = (changes) =>
      client({ beforeSend: ({ fetchAPIOptions }) => Object.assign(fetchAPIOptions, changes) }).get(
        '/echo',
      );
    expect((await echoed(setting({ headers: new Headers({ 'X-A': '1' }) }))).headers).to.include({
      'x-a': '1',
    });
    await failure(setting({ signal: AbortSignal.abort() }), 'abort');
  });
});

describe('afterSend', () => {
  it('gets the response that the caller gets, and is awaited', async () => {
    const afterSend = (response) => sleep(5).then(() => (response.seen = response.responseJSON));
    const response = await client({ afterSend }).get(reply({ json: [1] }));
    expect(response.seen).to.equal(response.responseJSON).and.eql([1]);
  });
});
