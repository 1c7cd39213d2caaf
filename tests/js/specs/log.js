import { expect } from 'chai';
import { never } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { origin } from '../helpers/environment.js';
import { mockFetch, spy, withReplaced } from '../helpers/mocks.js';
import { NETWORK_ERROR, OK, script } from '../helpers/server.js';

const outcomes = (log) => log.values.map(({ attempt, status, kind }) => [attempt, status, kind]);

describe('log', () => {
  it('gets one record for each attempt', async () => {
    const endpoint = await script({ status: 503 }, NETWORK_ERROR, { ...OK, delay: 30 });
    const log = spy(never);
    await client({ log, retry: { delay: 0 } }).put(endpoint.url, { data: [1] });
    expect(outcomes(log)).to.eql([
      [1, 503, null],
      [2, null, 'network'],
      [3, 200, null],
    ]);
    const { duration, ...record } = log.values[2];
    expect(duration).to.be.at.least(25);
    expect(record).to.eql({
      method: 'PUT',
      url: endpoint.url,
      headers: { 'content-type': 'application/json' },
      attempt: 3,
      status: 200,
      kind: null,
    });
  });

  it('redacts credentials wherever they are', async () => {
    const log = spy();
    const headers = { 'X-Api-Key': 'secret', Cookie: 'secret', Accept: 'text/csv' };
    const ff = client({ log, headers, fetch: mockFetch(), auth: { bearer: 'secret' } });
    await ff.post(`${origin.replace('//', '//user:secret@')}/a?key=secret#secret`, {
      data: { password: 'secret' },
    });
    expect(JSON.stringify(log.values)).not.to.include('secret');
    expect(log.values[0].url).to.include('/a?key=[redacted]');
    expect(log.values[0].headers).to.include({
      authorization: '[redacted]',
      'x-api-key': '[redacted]',
      accept: 'text/csv',
    });
  });

  it('goes to the console when true', async () => {
    const log = spy();
    await withReplaced(console, 'log', log, () => client({ log: true }).get('/echo'));
    expect(outcomes(log)).to.eql([[1, 200, null]]);
  });
});
