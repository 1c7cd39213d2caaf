import { expect } from 'chai';
import { never, times } from '../helpers/async.js';
import { client } from '../helpers/client.js';
import { spy, thrower } from '../helpers/mocks.js';

describe('onPendingChange', () => {
  it('counts the calls in flight', async () => {
    const onPendingChange = spy();
    const ff = client({ onPendingChange });
    await Promise.all(times(3, () => ff.post('/echo')));
    expect(onPendingChange.values).to.eql([1, 2, 3, 2, 1, 0]);
    expect(onPendingChange.receivers[0]).to.equal(ff);
  });

  it("counts a child's calls with its parent's", async () => {
    const onPendingChange = spy();
    const parent = client({ onPendingChange });
    await Promise.all([parent.post('/echo'), parent.extend().post('/echo')]);
    expect(onPendingChange.values).to.eql([1, 2, 1, 0]);
  });

  const ENDINGS = {
    'a timeout': (ff) => ff.get('/a', { fetch: never, timeout: 1 }).safe(),
    'a throwing hook': (ff) =>
      ff
        .extend({ beforeSend: thrower(new Error('own')) })
        .get('/a')
        .safe(),
    'an abort': (ff) => {
      const outcome = ff.get('/a', { fetch: never }).safe();
      outcome.abort();
      return outcome;
    },
  };
  for (const [title, run] of Object.entries(ENDINGS)) {
    it(`returns to 0 after ${title}`, async () => {
      const onPendingChange = spy();
      await run(client({ onPendingChange }));
      expect(onPendingChange.values).to.eql([1, 0]);
    });
  }

  it('is not awaited, and may start a call', async () => {
    let inner;
    const onPendingChange = spy(() => {
      if (onPendingChange.calls.length === 1) inner = ff.get('/echo');
      return never();
    });
    const ff = client({ onPendingChange });
    await ff.post('/echo');
    await inner;
    expect(onPendingChange.values).to.eql([1, 2, 1, 0]);
  });
});
