import { expect } from 'chai';
import { client, echoed, failure } from '../helpers/client.js';
import { has, itWith } from '../helpers/environment.js';
import { spy } from '../helpers/mocks.js';
import { reply } from '../helpers/server.js';

const COOKIES = {
  'NOT-XSRF-TOKEN': 'decoy',
  'XSRF-TOKEN': 'secret%3D%3D',
  csrftoken: 'a=b',
  broken: '100%',
};
const tokenSent = async (call, header = 'x-xsrf-token') => (await echoed(call)).headers[header];

function setCookies(attributes) {
  if (!has('a page')) return;
  for (const [name, value] of Object.entries(COOKIES))
    document.cookie = `${name}=${value}; ${attributes}`;
}

describe('xsrf', () => {
  before(() => setCookies('path=/'));
  after(() => setCookies('path=/; max-age=0'));
  const ff = client({ xsrf: true });

  itWith('a page', 'copies the decoded cookie on unsafe methods only', async () => {
    for (const verb of ['post', 'put', 'patch', 'delete'])
      expect(await tokenSent(ff[verb]('/echo'))).to.equal('secret==');
    for (const verb of ['get', 'options'])
      expect(await tokenSent(ff[verb]('/echo'))).to.equal(undefined);
  });

  itWith('a page', 'is off by default', async () => {
    expect(await tokenSent(client().post('/echo'))).to.equal(undefined);
  });

  itWith('a page', 'takes other names, and values that are not percent-encoded', async () => {
    for (const cookie of ['csrftoken', 'broken']) {
      expect(
        await tokenSent(ff.post('/echo', { xsrf: { cookie, header: 'X-CSRF' } }), 'x-csrf'),
      ).to.equal(COOKIES[cookie]);
    }
  });

  it('sends nothing when there is no such cookie, or no document', async () => {
    expect(await tokenSent(ff.post('/echo', { xsrf: { cookie: 'absent' } }))).to.equal(undefined);
  });

  itWith('a page', 'shows in no log record or error', async () => {
    const log = spy();
    const error = await failure(ff.post(reply({ status: 403 }), { log }), 'status');
    expect(log.values[0].headers).to.include({ 'x-xsrf-token': '[redacted]' });
    expect(JSON.stringify([log.values, error, error.message])).not.to.include('secret');
  });
});
