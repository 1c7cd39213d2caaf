import assert from 'node:assert/strict';
import { test } from 'node:test';
import { describeInBrowsers, script, until } from './site.js';

// Runs in each tab. The token is in a cookie, which every tab sees as soon as it is set.
function startCall({ profilePath, sessionPath, lock }) {
  const ff = new FarFetch({
    auth: {
      lock,
      bearer: () => /token=(\w+)/.exec(document.cookie)[1],
      async refresh({ client }) {
        document.cookie = `token=${await client.post(sessionPath).json()}`;
      },
    },
  });
  globalThis.outcome = ff
    .get(profilePath)
    .safe()
    .then(({ response, error }) => (response ?? error).status);
}

const outcomeIn = (tab) => tab.evaluate(() => globalThis.outcome);

describeInBrowsers('two tabs whose token has expired', (openTab) => {
  /** Starts a call in each tab, and holds the first tab's refresh at the server. */
  async function startBoth(lock, ...laterSessions) {
    const tabs = [await openTab(), await openTab()];
    const profile = await script({ bearer: 'new', json: {} });
    const session = await script({ json: 'new', hold: 'headers' }, ...laterSessions);
    const settings = { profilePath: profile.path, sessionPath: session.path, lock };
    for (const tab of tabs) await tab.evaluate(() => (document.cookie = 'token=old'));
    await tabs[0].evaluate(startCall, settings);
    await until(async () => (await session.log())[0]?.state === 'held');
    await tabs[1].evaluate(startCall, settings);
    return { tabs, session };
  }

  const untilQueued = (tab) =>
    until(() => tab.evaluate(async () => (await navigator.locks.query()).pending.length > 0));

  const SPENT = { status: 400 };

  test('spend one refresh token twice with lock: false', async () => {
    const { tabs, session } = await startBoth(false, SPENT);
    assert.equal(await outcomeIn(tabs[1]), 401);
    await session.release();
    assert.equal(await outcomeIn(tabs[0]), 200);
    assert.equal((await session.log()).length, 2);
  });

  for (const lock of [undefined, 'once'])
    test(`refresh once between them with the lock ${lock}`, async () => {
      const { tabs, session } = await startBoth(lock, SPENT);
      await untilQueued(tabs[1]);
      await session.release();
      assert.deepEqual(await Promise.all(tabs.map(outcomeIn)), [200, 200]);
      assert.equal((await session.log()).length, 1);
    });

  test('go on when the tab that holds the lock is closed', async () => {
    const { tabs, session } = await startBoth('closed', { json: 'new' });
    await untilQueued(tabs[1]);
    await tabs[0].close();
    assert.equal(await outcomeIn(tabs[1]), 200);
    assert.equal((await session.log()).length, 2);
  });
});
