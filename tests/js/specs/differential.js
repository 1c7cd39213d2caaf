import { expect } from 'chai';
import * as ours from 'far-fetch-wasm';
import migrationPage from '../../../docs/migration.md';
import { DIFFERENCES } from '../differential/differences.js';
import { observe } from '../differential/observe.js';
import { SAME } from '../differential/same.js';
import { describeWith } from '../helpers/environment.js';

async function observeBoth(scenario) {
  // The original needs `window` as soon as it is loaded.
  const { default: original } = await import('@websitebeaver/far-fetch');
  return [await observe(original, scenario), await observe(ours, scenario)];
}

describe('beside @websitebeaver/far-fetch 2.0.1', () => {
  describeWith('a Chromium page', 'is the same for', () => {
    for (const [title, scenario] of Object.entries(SAME)) {
      it(title, async () => {
        const [before, after] = await observeBoth(scenario);
        expect(before.requests).to.have.length(scenario.requests ?? 1);
        expect(after).to.eql(before);
      });
    }
  });

  describeWith('a Chromium page', 'differs on purpose in', () => {
    for (const [title, scenario] of Object.entries(DIFFERENCES)) {
      it(title, async () => {
        const [before, after] = (await observeBoth(scenario)).map(scenario.look);
        expect({ before, after }).to.eql({ before: scenario.before, after: scenario.after });
        expect(after).not.to.eql(before);
      });
    }
  });

  it('has exactly these differences listed on the migration page', () => {
    const listed = [...migrationPage.matchAll(/^\| \*\*(.+?)\*\*/gm)].map(([, title]) => title);
    expect(listed).to.eql(Object.keys(DIFFERENCES));
  });
});
