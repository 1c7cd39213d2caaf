import { test } from 'node:test';
import { expectRecovery, overflowInsideCalls } from '../js/helpers/overflow.js';
import { describeInBrowsers } from './site.js';

describeInBrowsers('a stack overflow', (openTab) => {
  test('at any depth inside a call leaves later calls working', async () => {
    const tab = await openTab();
    expectRecovery(await tab.evaluate(`(${overflowInsideCalls})(FarFetch)`));
  });
});
