// The runner fails on any unhandled rejection.
import { expect } from 'chai';
import { sleep } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { spy, withReplaced } from '../helpers/mocks.js';

const boom = new Error('boom');
const rejecting = () => Promise.reject(boom);

describe('a hook that is not awaited, and rejects', () => {
  const OUTCOMES = {
    log: true,
    onUploadProgress: true,
    onDownloadProgress: true,
    onPendingChange: true,
    stringify: false,
    queryFormat: false,
  };
  for (const [name, ok] of Object.entries(OUTCOMES)) {
    it(`is reported on the console when it is ${name}`, async () => {
      const report = spy();
      await withReplaced(console, 'error', report, async () => {
        const options = { data: { a: 1 }, URLParams: { b: 1 }, [name]: rejecting };
        expect((await client().post('/echo', options).safe()).ok).to.equal(ok);
        await sleep(0);
      });
      expect([...new Set(report.values)]).to.eql([boom]);
    });
  }
});
